package dev.rangebox.it;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Finds the requests in a page of Markdown.
 *
 * <p>A {@code console} block holds requests: each a line {@code METHOD /path}, then its body. A {@code json} block that
 * follows with only blank lines between is part of the response to the last of them.
 */
final class ManualPage {
    private static final Pattern BLOCK = Pattern.compile(
            "^ *```console\\n(.*?)^ *```(?:\\s*```json\\n(.*?)^ *```)?", Pattern.DOTALL | Pattern.MULTILINE);
    private static final Pattern REQUEST_LINE =
            Pattern.compile("^ *(GET|PUT|POST|DELETE) +(/\\S*) *$", Pattern.MULTILINE);

    /** The body and the expected response are null where the page has none. */
    record Request(String method, String path, String body, String expected) {}

    private ManualPage() {}

    static List<Request> requests(String markdown) {
        List<Request> requests = new ArrayList<>();
        for (MatchResult block : BLOCK.matcher(markdown).results().toList()) {
            String text = block.group(1);
            List<MatchResult> lines = REQUEST_LINE.matcher(text).results().toList();
            if (lines.isEmpty() || !text.substring(0, lines.getFirst().start()).isBlank()) {
                throw new IllegalArgumentException("a console block must start with METHOD /path:\n" + text);
            }
            for (int i = 0; i < lines.size(); i++) {
                MatchResult line = lines.get(i);
                boolean last = i == lines.size() - 1;
                String body = text.substring(
                                line.end(),
                                last ? text.length() : lines.get(i + 1).start())
                        .strip();
                requests.add(new Request(
                        line.group(1),
                        line.group(2),
                        body.isEmpty() ? null : body + "\n",
                        last ? block.group(2) : null));
            }
        }
        return requests;
    }
}
