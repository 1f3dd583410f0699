package org.chronomatch.internal.function;

import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.chronomatch.value.TextValue;
import org.chronomatch.value.Truth;
import org.chronomatch.value.TruthValue;
import org.chronomatch.value.Value;
import org.chronomatch.value.Values;
import org.jspecify.annotations.Nullable;

/** Code that works on the text of values, as it was written. A list is taken element by element. */
public final class TextCode {
    /** A test of text that may not know. */
    public interface Test {
        Truth apply(String text);
    }

    private TextCode() {}

    /** Whether a value's text passes a test. */
    public static Code.OfTruth test(Code operand, Test test) {
        if (operand instanceof Code.OfVertexId id) {
            return scope -> test.apply(id.vertex(scope).id());
        }
        Values.Relation onItem = (item, unused) -> test.apply(item.text());
        return scope -> Values.some(operand.value(scope), TruthValue.TRUE, onItem);
    }

    static FunctionEntry.Compiler relation(BiPredicate<String, String> holds) {
        return operands -> {
            Code left = operands.get(0).code();
            Code right = operands.get(1).code();
            if (operands.get(1).constant() instanceof TextValue piece) {
                return test(left, text -> Truth.of(holds.test(text, piece.text())));
            }
            Values.Relation onItems = (a, b) -> Truth.of(holds.test(a.text(), b.text()));
            return (Code.OfTruth) scope -> Values.some(left.value(scope), right.value(scope), onItems);
        };
    }

    static FunctionEntry.Compiler mapping(UnaryOperator<String> change) {
        Function<Value, @Nullable Value> onItem = item -> TextValue.fixed(change.apply(item.text()));
        return operands -> {
            Code operand = operands.get(0).code();
            return scope -> Lists.eachItem(operand.value(scope), onItem);
        };
    }
}
