package io.rdbkit.cli;

import io.rdbkit.cli.view.Text;
import io.rdbkit.reader.Bytes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Recognises servers' URLs, and keeps their passwords out of messages. It loads nothing that could open a socket. */
final class ServerArguments {
    private static final List<String> SCHEMES = List.of("redis://", "rediss://", "valkey://", "valkeys://", "unix://");
    private static final String HIDDEN = "***";

    private ServerArguments() {}

    static boolean isServer(String name) {
        String text = name.stripLeading();
        for (String scheme : SCHEMES) {
            if (text.regionMatches(true, 0, scheme, 0, scheme.length())) {
                return true;
            }
        }
        return false;
    }

    /**
     * The message without any password that the arguments hold. A mistyped URL, or one in the wrong place, is quoted by
     * code that takes it for something else. So this goes by what looks like a login, and by the forms it may be shown in.
     */
    static String hidePasswords(String message, String... arguments) {
        // A login after any scheme or none, and the value of anything called a password.
        Pattern login = Pattern.compile("(?s)(?::/+|^(?=[^/]*:))(.+)@");
        Pattern named = Pattern.compile("(?is)(?:^-+|[?&])(?:a|auth|pass|passwd|password|pwd)=([^&]+)");
        List<String> secrets = new ArrayList<>();
        for (String argument : arguments) {
            Matcher inUrl = login.matcher(argument);
            if (inUrl.find()) {
                addForms("", inUrl.group(1), "@", secrets);
            }
            for (Matcher value = named.matcher(argument); value.find(); ) {
                addForms("=", value.group(1), "", secrets);
            }
        }
        secrets.sort(Comparator.comparingInt(String::length).reversed());
        String hidden = message;
        for (String secret : secrets) {
            String replacement = secret.endsWith("@") ? HIDDEN + "@" : "=" + HIDDEN;
            hidden = Pattern.compile(secret, Pattern.LITERAL | Pattern.CASE_INSENSITIVE)
                    .matcher(hidden)
                    .replaceAll(replacement);
        }
        return hidden;
    }

    /** As typed, as a path shows it, and as either is shown in a terminal. */
    private static void addForms(String before, String secret, String after, List<String> secrets) {
        for (String form : List.of(secret, secret.replaceAll("/+", "/"), secret.replace((char) 0xFFFD, '?'))) {
            secrets.add(before + form + after);
            secrets.add(before + Text.inert(form) + after);
            secrets.add(before + Bytes.of(form) + after);
        }
    }
}
