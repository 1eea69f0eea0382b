package io.rdbkit.converter.function.lua;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rdbkit.converter.function.lua.Lexer.Kind;
import io.rdbkit.converter.function.lua.Lexer.Token;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/** What code shows without being run. That covers the bodies of a library's functions, which loading never reaches. */
public final class StaticChecks {
    private static final Set<String> SERVER_CALLS = Set.of("call", "pcall", "register_function");

    private StaticChecks() {}

    /** Whether the code anywhere reads a global of this name, which stands for a server. One is parsed at a time. */
    public static synchronized boolean readsGlobal(String code, String name) {
        Parser parser = new Parser(new Lexer(code, Budget.MAX_TOKENS));
        try {
            parser.chunk();
            return parser.globalsRead.contains(name);
        } catch (Halt halt) {
            // Scopes are unknown from here on, so go by what only a server's object is asked to do.
            return parser.globalsRead.contains(name)
                    || !find(
                                    code,
                                    (first, sign, last) ->
                                            isName(first, name) && sign.is(".") && SERVER_CALLS.contains(last.text()))
                            .isEmpty();
        }
    }

    /** Whether a script for {@code EVAL} compiles. Servers before Redis 7 make it the body of a function. */
    public static synchronized LibraryLoad.Outcome compileScript(byte[] script, int from, int length) {
        if (length > Budget.MAX_CODE_BYTES) {
            return LibraryLoad.Outcome.UNDECIDED;
        }
        try {
            new Parser(new Lexer(
                            "function f() " + new String(script, from, length, ISO_8859_1) + "\nend",
                            Budget.MAX_TOKENS))
                    .chunk();
            return LibraryLoad.Outcome.LOADS;
        } catch (Halt halt) {
            return halt.isRefusal ? LibraryLoad.Outcome.REFUSED : LibraryLoad.Outcome.UNDECIDED;
        }
    }

    /** The names that stand as strings where functions are registered, in lower case. */
    public static Set<String> literalFunctionNames(String code) {
        return find(
                code,
                (first, sign, last) -> last.kind() == Kind.STRING
                        && last.text().matches("\\w+")
                        && ((isName(first, "register_function") && sign.is("("))
                                || (isName(first, "function_name") && sign.is("="))));
    }

    private interface Phrase {
        boolean matches(Token first, Token sign, Token last);
    }

    /** The last word of each such phrase, in lower case. A word that is joined to more text is none. */
    private static Set<String> find(String code, Phrase phrase) {
        Set<String> found = new HashSet<>();
        Lexer lexer = new Lexer(code, Integer.MAX_VALUE);
        try {
            Token first = lexer.next();
            Token sign = lexer.next();
            for (Token last = lexer.next(); last.kind() != Kind.END; ) {
                Token following = lexer.next();
                if (phrase.matches(first, sign, last) && !following.is("..")) {
                    found.add(last.text().toLowerCase(Locale.ROOT));
                }
                first = sign;
                sign = last;
                last = following;
            }
        } catch (Halt halt) {
            return found; // What follows a malformed token has no sure meaning.
        }
        return found;
    }

    private static boolean isName(Token token, String name) {
        return token.kind() == Kind.NAME && token.text().equals(name);
    }
}
