package dev.rangebox.benchmarks.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.nodes.Json;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.URI;
import java.util.Locale;

/**
 * One kept-alive HTTP/1.1 connection on a blocking socket. A general client hands each request between threads, which
 * would add the same delay to every request and so flatter each ratio to an empty one.
 */
public final class Connection implements Closeable {
    private static final int TIMEOUT_MILLIS = 30 * 60 * 1000;

    private final Socket socket;
    private final InputStream in;
    private final String host;

    /** An answer, and the time from the first byte sent to the last received. */
    public record Answer(JsonNode json, long nanos) {}

    public Connection(URI node) throws IOException {
        socket = new Socket(node.getHost(), node.getPort());
        socket.setTcpNoDelay(true);
        socket.setSoTimeout(TIMEOUT_MILLIS);
        in = new BufferedInputStream(socket.getInputStream());
        host = node.getAuthority();
    }

    /** Fails unless the status is 2xx and every shard and bulk action succeeded. */
    public Answer send(String method, String path, Object body) throws IOException {
        String content = body.toString();
        byte[] request = (method + " " + path + " HTTP/1.1\r\nHost: " + host
                        + "\r\nContent-Type: application/json\r\nContent-Length: " + content.getBytes(UTF_8).length
                        + "\r\n\r\n" + content)
                .getBytes(UTF_8);
        long start = System.nanoTime();
        socket.getOutputStream().write(request);
        String status = readLine();
        String text = readBody();
        long nanos = System.nanoTime() - start;
        if (status.startsWith("HTTP/1.1 2")) {
            JsonNode json = Json.parse(text);
            if (!json.path("errors").asBoolean() && json.at("/_shards/failed").asInt() == 0) {
                return new Answer(json, nanos);
            }
        }
        throw new IOException("%s %s %.500s\nanswered %s: %.2000s".formatted(method, path, content, status, text));
    }

    private String readBody() throws IOException {
        int length = -1;
        for (String header = readLine(); !header.isEmpty(); header = readLine()) {
            if (header.toLowerCase(Locale.ROOT).startsWith("content-length:")) {
                length = Integer.parseInt(
                        header.substring(header.indexOf(':') + 1).strip());
            }
        }
        if (length >= 0) {
            return new String(in.readNBytes(length), UTF_8);
        }
        ByteArrayOutputStream chunks = new ByteArrayOutputStream();
        do {
            length = Integer.parseInt(readLine(), 16);
            chunks.write(in.readNBytes(length));
            readLine();
        } while (length > 0);
        return chunks.toString(UTF_8);
    }

    private String readLine() throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                throw new EOFException("the node at " + host + " closed the connection");
            }
            line.append((char) next);
        }
        return line.toString().strip();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
