package dev.rangebox.nodes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** Adds users to a running secured node through its files: the test distribution cannot create the security index. */
public final class FileRealm {

    private static final String PASSWORD = "a-test-password";
    private static final int ITERATIONS = 10_000;

    private FileRealm() {}

    /**
     * Adds users, each with a role of the same name, and waits for the node to reload its files.
     *
     * @param users for each new name, the one entry of its role's {@code indices}, as JSON
     * @return a client for each
     */
    public static Map<String, Client> add(Node node, Map<String, ?> users) {
        String hash = hashOfPassword();
        append(node, "roles.yml", users, name -> name + ":\n  indices: [" + users.get(name) + "]");
        append(node, "users", users, name -> name + ":" + hash);
        append(node, "users_roles", users, name -> name + ":" + name);
        Map<String, Client> clients = new HashMap<>();
        for (String name : users.keySet()) {
            Client client = node.client().as(name, PASSWORD);
            await(node, name, () -> {
                Response privileges = client.send("GET", "/_security/user/_privileges", null);
                return privileges.ok() && !privileges.json().path("indices").isEmpty();
            });
            clients.put(name, client);
        }
        return clients;
    }

    private static void append(Node node, String file, Map<String, ?> users, UnaryOperator<String> entry) {
        String text = users.keySet().stream().map(entry).collect(Collectors.joining("\n", "\n", ""));
        try {
            Files.write(
                    node.config().resolve(file), List.of(text), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String hashOfPassword() {
        byte[] salt = "a salt of thirty-two characters.".getBytes(UTF_8);
        try {
            byte[] key = SecretKeyFactory.getInstance("PBKDF2WithHmacSHA512")
                    .generateSecret(new PBEKeySpec(PASSWORD.toCharArray(), salt, ITERATIONS, 256))
                    .getEncoded();
            Base64.Encoder base64 = Base64.getEncoder();
            return "{PBKDF2}" + ITERATIONS + "$" + base64.encodeToString(salt) + "$" + base64.encodeToString(key);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    private static void await(Node node, String name, BooleanSupplier loaded) {
        Instant limit = Instant.now().plusSeconds(60);
        while (!loaded.getAsBoolean()) {
            if (Instant.now().isAfter(limit)) {
                throw new IllegalStateException("the node did not load the user " + name + ":\n" + node.log());
            }
            LockSupport.parkNanos(Duration.ofMillis(200).toNanos());
        }
    }
}
