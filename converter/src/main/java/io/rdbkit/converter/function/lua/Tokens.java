package io.rdbkit.converter.function.lua;

import io.rdbkit.converter.function.lua.Lexer.Kind;
import io.rdbkit.converter.function.lua.Lexer.Token;
import org.jspecify.annotations.Nullable;

/** The parser's place among the tokens. */
final class Tokens {
    private final Lexer lexer;
    private Token current = new Token(Kind.END, "");
    private @Nullable Token following;
    private int previousLine;

    /** The first {@link #take} moves to the first token. */
    Tokens(Lexer lexer) {
        this.lexer = lexer;
    }

    Token current() {
        return current;
    }

    Token peek() throws Halt {
        if (following == null) {
            following = lexer.next();
        }
        return following;
    }

    Token take() throws Halt {
        Token taken = current;
        previousLine = lexer.line();
        current = peek();
        following = null;
        return taken;
    }

    /** As on a server, a line's end goes unnoticed if {@link #peek} has crossed it. */
    boolean startsLine() {
        return lexer.line() != previousLine;
    }

    boolean is(String symbol) {
        return current.is(symbol);
    }

    boolean accept(String symbol) throws Halt {
        if (!is(symbol)) {
            return false;
        }
        take();
        return true;
    }

    void expect(String symbol) throws Halt {
        if (!accept(symbol)) {
            throw missing(Halt.quote(symbol));
        }
    }

    String name() throws Halt {
        if (current.kind() != Kind.NAME) {
            throw missing("a name");
        }
        return take().text();
    }

    Halt missing(String wanted) {
        return Halt.refusal(wanted + " should come before " + current.describe());
    }
}
