package io.rdbkit.converter.function.lua;

import java.util.List;

/** Runs statements. */
final class Interpreter {
    /** Making room for this many locals costs a step. */
    private static final int SLOTS_PER_STEP = 8;

    private enum Flow {
        ONWARD,
        BREAK,
        RETURN;

        Flow afterLoop() {
            return this == RETURN ? RETURN : ONWARD;
        }
    }

    private final Budget budget;
    private final Evaluator evaluator;
    private int line;

    Interpreter(Budget budget, ServerApi server) {
        this.budget = budget;
        evaluator = new Evaluator(budget, server, this::call);
    }

    /** Where the current statement starts. */
    int line() {
        return line;
    }

    List<Object> call(LuaExpression.Function function, List<Frame.Cell> captures, List<Object> arguments) throws Halt {
        budget.spend(function.parameterCount() + function.slotCount() / SLOTS_PER_STEP);
        Frame frame = new Frame(function, captures, arguments);
        run(function.body(), frame);
        return frame.results;
    }

    private Flow run(Statement statement, Frame frame) throws Halt {
        budget.enter();
        Flow flow = Flow.ONWARD;
        if (statement instanceof Statement.Block block) {
            flow = runBlock(block, frame);
        } else if (statement instanceof Statement.Declaration declaration) {
            budget.spend(declaration.count());
            frame.declare(declaration.firstSlot(), declaration.count(), evaluator.values(declaration.values(), frame));
        } else if (statement instanceof Statement.LocalFunction local) {
            Frame.Cell self = frame.declare(local.slot(), Values.NIL);
            self.value = evaluator.value(local.function(), frame);
        } else if (statement instanceof Statement.Assignment assignment) {
            evaluator.assign(assignment.places(), assignment.values(), frame);
        } else if (statement instanceof Statement.Call call) {
            evaluator.value(call.call(), frame);
        } else if (statement instanceof Statement.If choice) {
            flow = runFirstTrue(choice, frame);
        } else if (statement instanceof Statement.Loop loop) {
            flow = runLoop(loop, frame);
        } else if (statement instanceof Statement.NumericFor loop) {
            flow = runCounting(loop, frame);
        } else if (statement instanceof Statement.GenericFor loop) {
            flow = runIterating(loop, frame);
        } else if (statement instanceof Statement.Return exit) {
            frame.results = evaluator.values(exit.values(), frame);
            flow = Flow.RETURN;
        } else {
            flow = Flow.BREAK;
        }
        budget.leave();
        return flow;
    }

    private Flow runBlock(Statement.Block block, Frame frame) throws Halt {
        int outerLine = line;
        Flow flow = Flow.ONWARD;
        for (int i = 0; i < block.lines().size() && flow == Flow.ONWARD; i++) {
            line = block.lines().get(i).number();
            flow = run(block.lines().get(i).statement(), frame);
        }
        line = outerLine;
        return flow;
    }

    private boolean holds(LuaExpression condition, Frame frame) throws Halt {
        return Values.isTrue(evaluator.value(condition, frame));
    }

    private Flow runFirstTrue(Statement.If choice, Frame frame) throws Halt {
        for (Statement.Branch branch : choice.branches()) {
            if (holds(branch.condition(), frame)) {
                return run(branch.body(), frame);
            }
        }
        return Flow.ONWARD;
    }

    private Flow runLoop(Statement.Loop loop, Frame frame) throws Halt {
        while (holds(loop.whileTrue(), frame)) {
            Flow flow = run(loop.body(), frame);
            if (flow != Flow.ONWARD || holds(loop.untilTrue(), frame)) {
                return flow.afterLoop();
            }
        }
        return Flow.ONWARD;
    }

    private Flow runCounting(Statement.NumericFor loop, Frame frame) throws Halt {
        double first = evaluator.number(loop.first(), frame);
        double last = evaluator.number(loop.last(), frame);
        double step = evaluator.number(loop.step(), frame);
        Flow flow = Flow.ONWARD;
        // A server starts one step back, which rounding can show.
        for (double i = first - step + step; flow == Flow.ONWARD && (step > 0 ? i <= last : i >= last); i += step) {
            frame.declare(loop.slot(), i);
            flow = run(loop.body(), frame);
        }
        return flow.afterLoop();
    }

    private Flow runIterating(Statement.GenericFor loop, Frame frame) throws Halt {
        List<Object> start = evaluator.values(loop.values(), frame);
        Object control = Values.at(start, 2);
        Flow flow = Flow.ONWARD;
        while (flow == Flow.ONWARD) {
            List<Object> values = Evaluator.call(Values.at(start, 0), List.of(Values.at(start, 1), control));
            control = Values.at(values, 0);
            if (Values.isNil(control)) {
                break;
            }
            budget.spend(loop.count());
            frame.declare(loop.firstSlot(), loop.count(), values);
            flow = run(loop.body(), frame);
        }
        return flow.afterLoop();
    }
}
