package org.chronomatch.analysis;

import org.chronomatch.internal.condition.TermCompiler;
import org.chronomatch.internal.function.Functions;
import org.chronomatch.internal.function.Type;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.PatternException;

/** What can be told of an expression from its text alone. */
public final class Typing {
    private Typing() {}

    /** Whether it is sure to be a number or text, and so is no condition. */
    public static boolean isValue(Expression expression) {
        Type type = TermCompiler.typeOf(expression);
        return type == Type.NUMBER || type == Type.TEXT;
    }

    /** Whether it is sure to be text. */
    public static boolean isText(Expression expression) {
        return TermCompiler.typeOf(expression) == Type.TEXT;
    }

    /**
     * The name of the function that a call means.
     *
     * @throws PatternException unless there is one, and it takes so many arguments
     */
    public static String functionCalled(String name, int arguments) {
        try {
            return Functions.called(name, arguments).name();
        } catch (IllegalArgumentException e) {
            throw new PatternException(String.valueOf(e.getMessage()));
        }
    }
}
