package io.rdbkit.converter.function;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import java.io.IOException;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What can be told from a function library's source without running it. */
public final class FunctionCode {
    private static final Pattern NAME = Pattern.compile("\\sname=[\"']?(\\w+)", Pattern.CASE_INSENSITIVE);
    private static final Pattern LUA = Pattern.compile("#![\"']?lua\\b", Pattern.CASE_INSENSITIVE);
    private static final Pattern LONG_BRACKET = Pattern.compile("(?:--)?\\[(=*)\\[");
    private static final Pattern WORD = Pattern.compile("(?<![\\w.:])(?:server|function|do|if|repeat|end|until)\\b");
    private static final Pattern DECLARATION = Pattern.compile(
            "(?:\\b(?:local|for)\\s+(?:function\\s+)?|\\bfunction\\b[\\w.:\\s]*\\(\\s*)(?:\\w+\\s*,\\s*)*$");
    private static final Pattern ASSIGNMENT = Pattern.compile("\\s*=(?!=)");
    private static final Pattern ALIAS = Pattern.compile("\\s*=\\s*server\\b");
    private static final Pattern REGISTRATION =
            Pattern.compile("(?:\\bregister_function\\s*\\(|\\bfunction_name\\s*=)\\s*[\"'](\\w+)[\"']\\s*[,}]");
    private static final int NOT_HIDDEN = Integer.MIN_VALUE;
    private static final int DECLARATION_REACH = 200;

    private final String code;

    public FunctionCode(ByteView code) throws IOException {
        this.code = new String(code.toBytes().toByteArray(), ISO_8859_1);
    }

    /** The library's name from its first line, or nothing if that has none. */
    public Bytes name() {
        int lineEnd = code.indexOf('\n');
        Matcher name = NAME.matcher(code).region(0, lineEnd < 0 ? code.length() : lineEnd);
        return Bytes.of(name.find() ? name.group(1) : "");
    }

    /** The functions that it seems to register under a literal name, in lower case, as a server compares them. */
    public Set<String> functionNames() {
        Set<String> names = new HashSet<>();
        for (Matcher name = REGISTRATION.matcher(code); name.find(); ) {
            names.add(name.group(1).toLowerCase(Locale.ROOT));
        }
        return names;
    }

    /**
     * Whether Redis would fail on it: it is for another engine than Lua, or uses the global {@code server}, which is
     * Valkey's second name for {@code redis}. A variable of that name hides it within its own block.
     */
    public boolean needsValkey() {
        if (code.startsWith("#!") && !LUA.matcher(code).lookingAt()) {
            return true;
        }
        // Lua's concatenation operator would pass for a field access.
        String bare = withoutCommentsAndStrings().replace("..", "  ");
        int depth = 0;
        int hiddenFromDepth = NOT_HIDDEN;
        for (Matcher word = WORD.matcher(bare); word.find(); ) {
            if (word.group().equals("end") || word.group().equals("until")) {
                hiddenFromDepth = depth-- == hiddenFromDepth ? NOT_HIDDEN : hiddenFromDepth;
            } else if (!word.group().equals("server")) {
                depth++;
            } else if (hiddenFromDepth == NOT_HIDDEN) {
                Matcher declaration =
                        DECLARATION.matcher(bare).region(Math.max(0, word.start() - DECLARATION_REACH), word.start());
                boolean declares = declaration.find();
                if (declares ? follows(ALIAS, bare, word.end()) : !follows(ASSIGNMENT, bare, word.end())) {
                    return true;
                }
                if (declares) {
                    // A loop's variable comes before the block that it belongs to.
                    hiddenFromDepth = declaration.group().startsWith("for") ? depth + 1 : depth;
                }
            }
        }
        return false;
    }

    private static boolean follows(Pattern pattern, String text, int at) {
        return pattern.matcher(text).region(at, text.length()).lookingAt();
    }

    /** Says whether the target can run the library, and counts it as lost if not. */
    public boolean isKept(Abilities abilities, Losses losses) {
        boolean hasFunctions = abilities.has(Feature.FUNCTIONS);
        if (hasFunctions && (abilities.has(Feature.VALKEY_FUNCTIONS) || !needsValkey())) {
            return true;
        }
        losses.add(hasFunctions ? LossKind.VALKEY_FUNCTIONS : LossKind.FUNCTIONS, name());
        return false;
    }

    /** Whether code that {@linkplain #needsValkey() needs Valkey} is sure to fail as it loads, not just when called. */
    public boolean registersThroughValkey() {
        return !LUA.matcher(code).lookingAt() || withoutCommentsAndStrings().contains("server.register_function");
    }

    private String withoutCommentsAndStrings() {
        StringBuilder bare = new StringBuilder();
        Matcher bracket = LONG_BRACKET.matcher(code);
        for (int at = after("\n", 0); at < code.length(); ) {
            char c = code.charAt(at);
            int end = at;
            if ((c == '[' || c == '-') && bracket.region(at, code.length()).lookingAt()) {
                end = after("]" + bracket.group(1) + "]", bracket.end());
            } else if (code.startsWith("--", at)) {
                end = after("\n", at);
            } else if (c == '"' || c == '\'') {
                end = afterQuoted(at);
            }
            bare.append(end == at ? c : ' ');
            at = Math.max(end, at + 1);
        }
        return bare.toString();
    }

    private int after(String mark, int from) {
        int at = code.indexOf(mark, from);
        return at < 0 ? code.length() : at + mark.length();
    }

    private int afterQuoted(int start) {
        int at = start + 1;
        while (at < code.length() && code.charAt(at) != code.charAt(start)) {
            at += code.charAt(at) == '\\' ? 2 : 1;
        }
        return at + 1;
    }
}
