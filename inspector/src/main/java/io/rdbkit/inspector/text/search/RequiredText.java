package io.rdbkit.inspector.text.search;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;

/** Finds in a regular expression some text that every match contains, so that most strings need only a literal search. */
final class RequiredText {
    private static final String SPECIAL = "\\.+*?()|[]{}^$";

    /** An escape, a class, a repetition with bounds, or any one character. */
    private static final Pattern TOKEN = Pattern.compile(
            "\\\\[pPx]\\{[^}]*}|\\\\[pP].|\\\\x..|\\\\[0-7]+|\\\\.|\\[\\^?]?(?:\\[:\\^?[a-z]+:]|\\\\.|[^]])*]|\\{[0-9,]+}|.",
            Pattern.DOTALL);

    private RequiredText() {}

    static boolean isLiteral(String expression) {
        return expression.chars().noneMatch(character -> SPECIAL.indexOf(character) >= 0);
    }

    /** The longest run of plain ASCII outside any group, or nothing where that cannot be told. The expression is valid. */
    static String of(String expression) {
        if (expression.contains("\\Q") || expression.replace("(?:", "").contains("(?")) {
            return "";
        }
        String longest = "";
        StringBuilder run = new StringBuilder();
        int depth = 0;
        for (Matcher tokens = TOKEN.matcher(expression); tokens.find(); ) {
            String token = tokens.group();
            char last = token.charAt(token.length() - 1);
            if (depth == 0 && token.equals("|")) {
                return "";
            }
            boolean isPlain = token.length() == 1
                    ? last < 0x80 && SPECIAL.indexOf(last) < 0
                    : token.length() == 2 && token.charAt(0) == '\\' && SPECIAL.indexOf(last) >= 0;
            if (isPlain && depth == 0) {
                run.append(last);
                continue;
            }
            if ("*?{".indexOf(token.charAt(0)) >= 0 && !run.isEmpty()) {
                run.setLength(run.length() - 1); // A match may lack the character before it.
            }
            longest = run.length() > longest.length() ? run.toString() : longest;
            run.setLength(0);
            depth += token.equals("(") ? 1 : token.equals(")") ? -1 : 0;
        }
        return run.length() > longest.length() ? run.toString() : longest;
    }
}
