package org.chronomatch.internal.function;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An entry of {@link Functions}.
 *
 * @param parameters what it takes, the last of which stands for any further arguments; an operator has none listed
 * @param example a call, to show to whoever gets one wrong
 */
public record FunctionEntry(
        String name,
        Type result,
        List<Parameter> parameters,
        int fewestArguments,
        int mostArguments,
        String example,
        Compiler compiler) {
    /** What an argument may be, as far as the rule's text shows. */
    public enum Parameter {
        ANY,
        NUMBER,
        /** A block of addresses or a list of them, written out. */
        BLOCKS;

        /**
         * Checks an argument.
         *
         * @param literal its value if it is written out, or a collection of such; else null
         * @throws IllegalArgumentException with the cause and a way out
         */
        public void check(@Nullable Object literal) {
            if (this == NUMBER && literal instanceof String) {
                throw new IllegalArgumentException("text cannot be calculated with; write numbers without quotes");
            }
            if (this == BLOCKS) {
                checkBlocks(literal instanceof Collection<?> several ? several : Collections.singleton(literal));
            }
        }

        private static void checkBlocks(Collection<?> literals) {
            List<String> blocks = new ArrayList<>();
            for (Object literal : literals) {
                if (!(literal instanceof String block)) {
                    throw new IllegalArgumentException(
                            "write a block of addresses in 'quotes' here, such as '10.0.0.0/8', or a list of them");
                }
                blocks.add(block);
            }
            var unused = new Subnets(blocks);
        }
    }

    /** Makes the code of one call. */
    public interface Compiler {
        Code compile(List<? extends Operand> operands);
    }

    /** What the argument at an index may be. */
    public Parameter parameter(int index) {
        return parameters.get(Math.min(index, parameters.size() - 1));
    }
}
