package io.rdbkit.converter.function.lua;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Locale;
import java.util.function.IntSupplier;

/**
 * What comes of loading a function library as a server does: compiling all of it, then running its top level. The
 * interpreter is this package's own, so the code can reach nothing but {@link ServerApi}, and pays for all that it does.
 *
 * @param reason why it is refused or undecided, as text that is safe in a terminal
 * @param functionNames those registered so far, in lower case, which is how a server compares those of two libraries
 * @param needsValkey whether its top level uses the {@code server} object
 */
public record LibraryLoad(Outcome outcome, String reason, List<String> functionNames, boolean needsValkey) {
    public enum Outcome {
        LOADS,
        REFUSED,
        /** It is past the budget, or servers may differ. */
        UNDECIDED
    }

    /**
     * Loads the code that follows a library's first line. One runs at a time, so that threads do not multiply the budget
     * of memory.
     *
     * @param from where that line ends
     * @param mayOfferMore whether the server is so new that it may have names which are unknown here
     */
    public static synchronized LibraryLoad of(byte[] code, int from, int length, boolean mayOfferMore) {
        if (length > Budget.MAX_CODE_BYTES) {
            return new LibraryLoad(Outcome.UNDECIDED, "it is longer than the check allows", List.of(), false);
        }
        Lexer lexer = new Lexer(new String(code, from, length, ISO_8859_1), Budget.MAX_TOKENS);
        Budget budget = new Budget(length);
        ServerApi server = new ServerApi(budget, mayOfferMore);
        IntSupplier line = lexer::line;
        try {
            LuaExpression.Function chunk = new Parser(lexer).chunk();
            Interpreter interpreter = new Interpreter(budget, server);
            line = interpreter::line;
            interpreter.call(chunk, List.of(), List.of());
        } catch (Halt halt) {
            String reason = "line " + line.getAsInt() + ": " + halt.getMessage();
            return of(halt.isRefusal ? Outcome.REFUSED : Outcome.UNDECIDED, reason, server);
        }
        return server.functionNames.isEmpty()
                ? of(Outcome.REFUSED, "it registers no function", server)
                : of(Outcome.LOADS, "", server);
    }

    private static LibraryLoad of(Outcome outcome, String reason, ServerApi server) {
        List<String> names = server.functionNames.stream()
                .map(name -> name.toLowerCase(Locale.ROOT))
                .distinct()
                .toList();
        return new LibraryLoad(outcome, reason, names, server.usesValkeysName);
    }
}
