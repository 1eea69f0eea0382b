package io.rdbkit.converter.function.lua;

import io.rdbkit.converter.function.lua.Lexer.Kind;
import io.rdbkit.converter.function.lua.Lexer.Token;
import io.rdbkit.converter.function.lua.LuaExpression.Constant;
import io.rdbkit.converter.function.lua.LuaExpression.Place;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Builds the tree of a Lua 5.1 chunk, and refuses what a server's compiler does. */
final class Parser {
    /** A server's limit on blocks and expressions inside each other. It also bounds the recursion here. */
    private static final int MAX_NESTING = 200;

    private static final int UNARY_PRECEDENCE = 7;
    private static final int ITEMS_STORED_AT_ONCE = 50;
    private static final int REGISTERS_PER_PLACE = 4;
    private static final Set<String> BLOCK_ENDS = Set.of("end", "else", "elseif", "until");

    /** A {@code for} has three locals that no name reaches. */
    private static final List<String> LOOP_STATE = List.of("", "", "");

    private static final Constant TRUE = new Constant(true);
    private static final Constant FALSE = new Constant(false);

    /** The globals that the code so far reads, in any function. */
    final Set<String> globalsRead = new HashSet<>();

    private final Lexer lexer;
    private final Tokens tokens;
    private FunctionScope scope = new FunctionScope(null);
    private int nesting;

    Parser(Lexer lexer) {
        this.lexer = lexer;
        tokens = new Tokens(lexer);
    }

    LuaExpression.Function chunk() throws Halt {
        tokens.take();
        scope.hasVarargs = true;
        Statement body = statements();
        if (tokens.current().kind() != Kind.END) {
            throw tokens.missing("the end of the code");
        }
        return scope.finish(0, body, lexer.tokenCount());
    }

    private void nest() throws Halt {
        if (++nesting > MAX_NESTING) {
            throw Halt.refusal("blocks and expressions nest more than " + MAX_NESTING + " deep");
        }
    }

    private Statement statements() throws Halt {
        nest();
        List<Statement.Line> lines = new ArrayList<>();
        for (boolean isLast = false; !isLast && !isAtBlockEnd(); tokens.accept(";")) {
            isLast = tokens.is("return") || tokens.is("break");
            lines.add(new Statement.Line(lexer.line(), statement()));
        }
        nesting--;
        return new Statement.Block(List.copyOf(lines));
    }

    private boolean isAtBlockEnd() {
        Token next = tokens.current();
        return next.kind() == Kind.END || (next.kind() == Kind.SYMBOL && BLOCK_ENDS.contains(next.text()));
    }

    private Statement block() throws Halt {
        int firstSlot = scope.nextSlot();
        Statement block = statements();
        scope.forgetFrom(firstSlot);
        return block;
    }

    private Statement statement() throws Halt {
        if (tokens.accept("local")) {
            return declaration();
        } else if (tokens.accept("function")) {
            return namedFunction();
        } else if (tokens.accept("if")) {
            return branches();
        } else if (tokens.accept("do")) {
            Statement block = block();
            tokens.expect("end");
            return block;
        } else if (tokens.accept("while")) {
            return new Statement.Loop(expression(), loopBody(), FALSE);
        } else if (tokens.accept("repeat")) {
            return repeatLoop();
        } else if (tokens.accept("for")) {
            return forLoop();
        } else if (tokens.accept("return")) {
            return new Statement.Return(isAtBlockEnd() || tokens.is(";") ? List.of() : expressions());
        } else if (tokens.is("break")) {
            if (scope.loopDepth == 0) {
                throw Halt.refusal("\"break\" is outside any loop");
            }
            tokens.take();
            return new Statement.Break();
        }
        LuaExpression first = chain();
        return first instanceof LuaExpression.Call call ? new Statement.Call(call) : assignment(first);
    }

    private Statement declaration() throws Halt {
        if (tokens.accept("function")) {
            return new Statement.LocalFunction(scope.declare(List.of(tokens.name())), function(false));
        }
        List<String> names = names();
        List<LuaExpression> values = tokens.accept("=") ? expressions() : List.of();
        return new Statement.Declaration(scope.declare(names), names.size(), values);
    }

    private List<String> names() throws Halt {
        List<String> names = new ArrayList<>();
        do {
            names.add(tokens.name());
        } while (tokens.accept(","));
        return names;
    }

    private Statement namedFunction() throws Halt {
        Place place = variable();
        boolean isMethod = false;
        while (!isMethod && (tokens.is(".") || tokens.is(":"))) {
            isMethod = tokens.take().is(":");
            place = new LuaExpression.Index(place, new Constant(tokens.name()));
        }
        return new Statement.Assignment(List.of(place), List.of(function(isMethod)));
    }

    private Statement assignment(LuaExpression first) throws Halt {
        List<Place> places = new ArrayList<>(List.of(place(first)));
        scope.hold(REGISTERS_PER_PLACE);
        while (tokens.accept(",")) {
            if (places.size() + nesting > MAX_NESTING) {
                throw Halt.refusal("an assignment has too many variables for its depth");
            }
            places.add(place(chain()));
            scope.hold(REGISTERS_PER_PLACE);
        }
        tokens.expect("=");
        List<LuaExpression> values = expressions();
        scope.release(REGISTERS_PER_PLACE * places.size());
        return new Statement.Assignment(List.copyOf(places), values);
    }

    private static Place place(LuaExpression expression) throws Halt {
        if (expression instanceof Place place) {
            return place;
        }
        throw Halt.refusal("a statement is neither a call nor an assignment to variables");
    }

    private Statement branches() throws Halt {
        List<Statement.Branch> branches = new ArrayList<>();
        do {
            LuaExpression condition = expression();
            tokens.expect("then");
            branches.add(new Statement.Branch(condition, block()));
        } while (tokens.accept("elseif"));
        if (tokens.accept("else")) {
            branches.add(new Statement.Branch(TRUE, block()));
        }
        tokens.expect("end");
        return new Statement.If(List.copyOf(branches));
    }

    private Statement loopBody() throws Halt {
        tokens.expect("do");
        scope.loopDepth++;
        Statement body = block();
        scope.loopDepth--;
        tokens.expect("end");
        return body;
    }

    /** The condition sees the body's locals. */
    private Statement repeatLoop() throws Halt {
        int firstSlot = scope.nextSlot();
        scope.loopDepth++;
        Statement body = statements();
        scope.loopDepth--;
        tokens.expect("until");
        LuaExpression condition = expression();
        scope.forgetFrom(firstSlot);
        return new Statement.Loop(TRUE, body, condition);
    }

    private Statement forLoop() throws Halt {
        List<String> names = names();
        boolean isNumeric = names.size() == 1 && tokens.accept("=");
        if (!isNumeric) {
            tokens.expect("in");
        }
        List<LuaExpression> values = expressions();
        if (isNumeric && values.size() != 2 && values.size() != 3) {
            throw Halt.refusal("a counting \"for\" needs two or three values");
        }
        int stateSlot = scope.declare(LOOP_STATE);
        int slot = scope.declare(names);
        Statement body = loopBody();
        scope.forgetFrom(stateSlot);
        if (!isNumeric) {
            return new Statement.GenericFor(slot, names.size(), values, body);
        }
        LuaExpression step = values.size() == 3 ? values.get(2) : new Constant(1.0);
        return new Statement.NumericFor(slot, values.get(0), values.get(1), step, body);
    }

    private LuaExpression.Function function(boolean isMethod) throws Halt {
        FunctionScope outer = scope;
        scope = new FunctionScope(outer);
        int firstToken = lexer.tokenCount();
        List<String> parameters = new ArrayList<>(isMethod ? List.of("self") : List.of());
        tokens.expect("(");
        for (boolean hasMore = !tokens.is(")"); hasMore; hasMore = !scope.hasVarargs && tokens.accept(",")) {
            scope.hasVarargs = tokens.accept("...");
            parameters.add(scope.hasVarargs ? "arg" : tokens.name()); // Lua 5.1 still declares the table of 5.0.
        }
        tokens.expect(")");
        scope.declare(parameters);
        Statement body = statements();
        tokens.expect("end");
        int namedCount = parameters.size() - (scope.hasVarargs ? 1 : 0);
        LuaExpression.Function function = scope.finish(namedCount, body, lexer.tokenCount() - firstToken);
        scope = outer;
        return function;
    }

    private List<LuaExpression> expressions() throws Halt {
        List<LuaExpression> values = new ArrayList<>();
        do {
            values.add(expression());
            scope.hold(1);
        } while (tokens.accept(","));
        scope.release(values.size());
        return List.copyOf(values);
    }

    private LuaExpression expression() throws Halt {
        return expression(0, 0);
    }

    /** Reads as far as operators bind more tightly than {@code floor}, while a server holds some other values. */
    private LuaExpression expression(int floor, int heldCount) throws Halt {
        nest();
        scope.hold(heldCount);
        LuaExpression left = tokens.is("not") || tokens.is("-") || tokens.is("#")
                ? new LuaExpression.Unary(tokens.take().text(), expression(UNARY_PRECEDENCE, 0))
                : operand();
        for (int precedence; (precedence = precedence(tokens.current())) > floor; ) {
            boolean groupsFromRight = tokens.is("..") || tokens.is("^");
            left = new LuaExpression.Binary(
                    tokens.take().text(), left, expression(groupsFromRight ? precedence - 1 : precedence, 1));
        }
        scope.release(heldCount);
        nesting--;
        return left;
    }

    private static int precedence(Token token) {
        return switch (token.kind() == Kind.SYMBOL ? token.text() : "") {
            case "or" -> 1;
            case "and" -> 2;
            case "<", ">", "<=", ">=", "==", "~=" -> 3;
            case ".." -> 4;
            case "+", "-" -> 5;
            case "*", "/", "%" -> 6;
            case "^" -> UNARY_PRECEDENCE + 1;
            default -> 0;
        };
    }

    private LuaExpression operand() throws Halt {
        if (tokens.current().kind() == Kind.NUMBER) {
            return new Constant(Double.parseDouble(tokens.take().text()));
        } else if (tokens.current().kind() == Kind.STRING) {
            return new Constant(tokens.take().text());
        } else if (tokens.accept("nil")) {
            return new Constant(Values.NIL);
        } else if (tokens.is("true") || tokens.is("false")) {
            return tokens.take().is("true") ? TRUE : FALSE;
        } else if (tokens.accept("...")) {
            if (!scope.hasVarargs) {
                throw Halt.refusal("\"...\" is used in a function that does not take it");
            }
            return new LuaExpression.Varargs();
        } else if (tokens.accept("function")) {
            return function(false);
        }
        return tokens.is("{") ? constructor() : chain();
    }

    /** A name or a parenthesis, and the fields and calls after it. */
    private LuaExpression chain() throws Halt {
        LuaExpression chain = chainStart();
        while (true) {
            if (tokens.accept(".")) {
                chain = new LuaExpression.Index(chain, new Constant(tokens.name()));
            } else if (tokens.accept("[")) {
                chain = new LuaExpression.Index(chain, expression(0, 1));
                tokens.expect("]");
            } else if (tokens.accept(":")) {
                chain = new LuaExpression.Call(chain, tokens.name(), arguments());
            } else if (tokens.is("(") || tokens.is("{") || tokens.current().kind() == Kind.STRING) {
                chain = new LuaExpression.Call(chain, null, arguments());
            } else {
                return chain;
            }
        }
    }

    private Place variable() throws Halt {
        Place place = scope.resolve(tokens.name());
        if (place instanceof LuaExpression.Global global && !tokens.is("=")) {
            globalsRead.add(global.name());
        }
        return place;
    }

    private LuaExpression chainStart() throws Halt {
        if (tokens.current().kind() == Kind.NAME) {
            return variable();
        }
        if (!tokens.accept("(")) {
            throw Halt.refusal(tokens.current().describe() + " is out of place");
        }
        LuaExpression inner = expression();
        tokens.expect(")");
        return new LuaExpression.Parenthesised(inner);
    }

    private List<LuaExpression> arguments() throws Halt {
        scope.hold(2); // The function, and a method's object.
        List<LuaExpression> arguments;
        if (tokens.is("{") || tokens.current().kind() == Kind.STRING) {
            arguments = List.of(operand());
        } else if (tokens.is("(") && tokens.startsLine()) {
            throw Halt.refusal("a line starts with \"(\", which could be a call or a new statement");
        } else {
            tokens.expect("(");
            arguments = tokens.is(")") ? List.of() : expressions();
            tokens.expect(")");
        }
        scope.release(2);
        return arguments;
    }

    private LuaExpression constructor() throws Halt {
        List<LuaExpression.Field> fields = new ArrayList<>();
        int itemCount = 0;
        tokens.expect("{");
        for (boolean hasMore = true; hasMore && !tokens.is("}"); hasMore = tokens.accept(",") || tokens.accept(";")) {
            int heldCount = 2 + itemCount % ITEMS_STORED_AT_ONCE; // With the table and a key.
            LuaExpression key = null;
            if (tokens.accept("[")) {
                key = expression(0, heldCount);
                tokens.expect("]");
            } else if (tokens.current().kind() == Kind.NAME && tokens.peek().is("=")) {
                key = new Constant(tokens.name());
            }
            if (key == null) {
                itemCount++;
            } else {
                tokens.expect("=");
            }
            fields.add(new LuaExpression.Field(key, expression(0, heldCount)));
        }
        tokens.expect("}");
        return new LuaExpression.Constructor(List.copyOf(fields));
    }
}
