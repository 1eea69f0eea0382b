package io.rdbkit.live.wire;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The user and password for a server. It is no record, as a record's text would show the password. */
final class Credentials {
    static final String DEFAULT_VARIABLE = "RDBKIT_PASSWORD";

    private static final int MAX_FILE_BYTES = 64 * 1024;

    final @Nullable String user;
    final @Nullable String password;

    /** Whether the password is not meant for this server in particular, and so is sent only if it asks for one. */
    final boolean isOnDemand;

    private Credentials(@Nullable String user, @Nullable String password, boolean isOnDemand) {
        this.user = user == null || user.isEmpty() ? null : user;
        this.password = password;
        this.isOnDemand = isOnDemand && this.user == null;
    }

    /** Finds the password where the URL says, unless one is {@code given}. */
    static Credentials of(ServerUrl url, @Nullable String given) throws IOException {
        String login = url.login();
        int colon = login == null ? -1 : login.indexOf(':');
        String user = login == null ? null : ServerUrl.decode(colon < 0 ? login : login.substring(0, colon));
        String inUrl = login == null || colon < 0 || colon == login.length() - 1
                ? null
                : ServerUrl.decode(login.substring(colon + 1));
        String file = url.parameter("password-file");
        String variable = url.parameter("password-env");
        if (Stream.of(inUrl, file, variable).filter(place -> place != null).count() > 1) {
            throw new UsageException("the URL of " + url + " gives a password in more than one way. Keep one.");
        }
        String password = given != null
                ? given
                : file != null ? fromFile(file) : variable != null ? fromVariable(variable) : inUrl;
        if (password != null) {
            return new Credentials(user, password, false);
        }
        String shared = System.getenv(DEFAULT_VARIABLE);
        if (shared != null && !shared.isEmpty()) {
            return new Credentials(user, shared, true);
        }
        if (user == null || user.isEmpty()) {
            return new Credentials(null, null, false);
        }
        // As for redis-cli, a lone word is a password. "user:" is a user that needs none.
        return colon < 0 ? new Credentials(null, user, false) : new Credentials(user, "", false);
    }

    /** The first line that is not empty. The file's name is not shown, as someone may have put the password in its place. */
    private static String fromFile(String name) throws IOException {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(Path.of(name))) {
            bytes = in.readNBytes(MAX_FILE_BYTES);
        } catch (IOException | IllegalArgumentException namesTheFile) {
            throw new IOException("the file that password-file names cannot be read. Check its path and its mode.");
        }
        boolean isUtf16 = bytes.length > 1 && (bytes[0] & 0xFE) == 0xFE && (bytes[1] & 0xFE) == 0xFE;
        String text = new String(bytes, isUtf16 ? UTF_16 : UTF_8);
        return text.replaceFirst("^\uFEFF", "")
                .lines()
                .filter(line -> !line.isEmpty())
                .findFirst()
                .orElseThrow(() -> new UsageException("the file that password-file names is empty."));
    }

    private static String fromVariable(String name) {
        String password = System.getenv(name);
        if (password == null || password.isEmpty()) {
            throw new UsageException("the environment variable that password-env names is not set.");
        }
        return password;
    }

    /** A server's words without the password. A server that lacks a command repeats the start of its arguments. */
    String hiddenIn(String words) {
        String hidden = words.replaceFirst("(?s),? with args beginning with.*", "");
        return password == null || password.isEmpty() ? hidden : hidden.replace(password, "***");
    }
}
