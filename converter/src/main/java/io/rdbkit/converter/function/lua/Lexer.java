package io.rdbkit.converter.function.lua;

import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits Lua 5.1 into tokens. Each character of the code stands for one byte. */
final class Lexer {
    enum Kind {
        /** A keyword, an operator, or a byte that has no meaning. */
        SYMBOL,
        NAME,
        NUMBER,
        STRING,
        END
    }

    record Token(Kind kind, String text) {
        boolean is(String symbol) {
            return kind == Kind.SYMBOL && text.equals(symbol);
        }

        String describe() {
            return kind == Kind.END ? "the end of the code" : kind == Kind.STRING ? "a string" : Halt.quote(text);
        }
    }

    private static final Set<String> KEYWORDS = Set.of(("and break do else elseif end false for function if in local"
                    + " nil not or repeat return then true until while")
            .split(" "));

    private static final Pattern LINE_END = Pattern.compile("\r\n|\n\r|\r");
    private static final Pattern WORD = Pattern.compile("[A-Za-z_]\\w*+");
    private static final Pattern COMPARISON = Pattern.compile("[=<>~]=");
    private static final Pattern LONG_BRACKET = Pattern.compile("\\[=*+\\[");
    private static final Pattern DECIMAL_ESCAPE = Pattern.compile("\\d{1,3}");

    // A server takes a zero byte for any of the optional characters in these two.
    private static final Pattern DOTS = Pattern.compile("\\.[.\\x00]{0,2}");
    private static final Pattern NUMERAL = Pattern.compile("\\.?\\d[\\d.]*+(?:[eE\\x00][-+\\x00]?)?\\w*+");

    private static final Pattern DECIMAL = Pattern.compile("\\d*+\\.?\\d*+(?:[eE][-+]?\\d++)?");
    private static final Pattern HEXADECIMAL = Pattern.compile("0[xX]\\p{XDigit}++(?:[pP]\\d++)?");

    private final String code;
    private final Matcher matcher;
    private final int maxTokens;
    private int at;
    private int line = 1;
    private int tokenCount;

    Lexer(String code, int maxTokens) {
        this.maxTokens = maxTokens;
        this.code = LINE_END.matcher(code).replaceAll("\n");
        matcher = WORD.matcher(this.code);
    }

    /** The line on which the last token ends. */
    int line() {
        return line;
    }

    int tokenCount() {
        return tokenCount;
    }

    Token next() throws Halt {
        if (++tokenCount > maxTokens) {
            throw Halt.doubt("it has more tokens than the check allows");
        }
        skipSpaceAndComments();
        if (at == code.length()) {
            return new Token(Kind.END, "");
        } else if (take(WORD)) {
            String word = matcher.group();
            return new Token(KEYWORDS.contains(word) ? Kind.SYMBOL : Kind.NAME, word);
        } else if (take(NUMERAL)) {
            return new Token(Kind.NUMBER, numeral(Values.beforeZero(matcher.group())));
        } else if (take(DOTS)) {
            return new Token(Kind.SYMBOL, matcher.group().replace('\0', '.'));
        } else if (take(COMPARISON)) {
            return new Token(Kind.SYMBOL, matcher.group());
        } else if (take(LONG_BRACKET)) {
            return new Token(Kind.STRING, longText());
        }
        char first = code.charAt(at++);
        return first == '"' || first == '\''
                ? new Token(Kind.STRING, quotedText(first))
                : new Token(Kind.SYMBOL, String.valueOf(first));
    }

    private boolean take(Pattern pattern) {
        if (!matcher.usePattern(pattern).region(at, code.length()).lookingAt()) {
            return false;
        }
        at = matcher.end();
        return true;
    }

    private void skipSpaceAndComments() throws Halt {
        while (at < code.length()) {
            char next = code.charAt(at);
            if (next == ' ' || (next >= '\t' && next <= '\r')) {
                line += next == '\n' ? 1 : 0;
                at++;
            } else if (code.startsWith("--", at)) {
                at += 2;
                skipComment();
            } else {
                return;
            }
        }
    }

    private void skipComment() throws Halt {
        if (take(LONG_BRACKET)) {
            longText();
        } else {
            int end = code.indexOf('\n', at);
            at = end < 0 ? code.length() : end;
        }
    }

    /** The number in a form that Java reads. */
    private static String numeral(String text) throws Halt {
        if (HEXADECIMAL.matcher(text).matches()) {
            return text.contains("p") || text.contains("P") ? text : text + "p0";
        }
        if (!DECIMAL.matcher(text).matches()) {
            throw Halt.refusal(Halt.quote(text) + " is not a number");
        }
        return text;
    }

    /** What follows the long bracket that was just taken. */
    private String longText() throws Halt {
        String closing = matcher.group().replace('[', ']');
        int end = code.indexOf(closing, at);
        if (end < 0) {
            throw Halt.refusal("a long string or comment does not end");
        }
        String text = code.substring(at, end);
        if (closing.equals("]]") && text.contains("[[")) {
            throw Halt.doubt("a long string or comment has \"[[\" inside it, which only some builds of a server take");
        }
        line += (int) text.chars().filter(c -> c == '\n').count();
        at = end + closing.length();
        return text.startsWith("\n") ? text.substring(1) : text;
    }

    private String quotedText(char quote) throws Halt {
        StringBuilder text = new StringBuilder();
        while (at < code.length() && code.charAt(at) != '\n') {
            char next = code.charAt(at++);
            if (next == quote) {
                return text.toString();
            }
            text.append(next == '\\' && at < code.length() ? escaped() : next);
        }
        throw Halt.refusal("a string does not end");
    }

    private char escaped() throws Halt {
        if (take(DECIMAL_ESCAPE)) {
            int value = Integer.parseInt(matcher.group());
            if (value > 0xFF) {
                throw Halt.refusal("a string has an escape above 255");
            }
            return (char) value;
        }
        char letter = code.charAt(at++);
        line += letter == '\n' ? 1 : 0;
        int control = "abtnvfr".indexOf(letter); // In the order of their codes, from 7.
        return control < 0 ? letter : (char) (7 + control);
    }
}
