package org.chronomatch.internal.function;

import java.util.Arrays;
import java.util.List;
import org.chronomatch.value.TextValue;
import org.chronomatch.value.Truth;
import org.chronomatch.value.Value;
import org.chronomatch.value.Values;

/** The pattern of {@code LIKE}. It goes back only to the last {@code %}, so its cost is at most the two lengths multiplied. */
final class LikePattern implements TextCode.Test {
    private static final int ANY_TEXT = -1;
    private static final int ANY_CHARACTER = -2;
    private static final int NO_ESCAPE = -3;

    private final int[] steps;
    private final boolean anyCase;

    private LikePattern(String pattern, int escape, boolean anyCase) {
        this.anyCase = anyCase;
        int[] written = pattern.codePoints().toArray();
        int count = 0;
        for (int i = 0; i < written.length; i++) {
            if (written[i] == escape && i + 1 < written.length) {
                written[count++] = folded(written[++i]);
            } else {
                written[count++] =
                        written[i] == '%' ? ANY_TEXT : written[i] == '_' ? ANY_CHARACTER : folded(written[i]);
            }
        }
        steps = Arrays.copyOf(written, count);
    }

    static Code compile(List<Operand> operands, boolean anyCase) {
        Code text = operands.get(0).code();
        Value mark = operands.size() > 2 ? operands.get(2).constant() : null;
        int escape =
                mark == null || mark.text().isEmpty() ? NO_ESCAPE : mark.text().codePointAt(0);
        if (operands.get(1).constant() instanceof TextValue pattern) {
            return TextCode.test(text, new LikePattern(pattern.text(), escape, anyCase));
        }
        Code patterns = operands.get(1).code();
        Values.Relation fits = (item, pattern) -> new LikePattern(pattern.text(), escape, anyCase).apply(item.text());
        return (Code.OfTruth) scope -> Values.some(text.value(scope), patterns.value(scope), fits);
    }

    private int folded(int character) {
        return anyCase ? Character.toLowerCase(Character.toUpperCase(character)) : character;
    }

    @Override
    public Truth apply(String text) {
        int step = 0;
        int stepAfterWildcard = -1;
        int endOfWildcard = 0;
        for (int at = 0; at < text.length(); ) {
            int character = text.codePointAt(at);
            if (step < steps.length && steps[step] == ANY_TEXT) {
                stepAfterWildcard = ++step;
                endOfWildcard = at;
            } else if (step < steps.length && (steps[step] == ANY_CHARACTER || steps[step] == folded(character))) {
                step++;
                at += Character.charCount(character);
            } else if (stepAfterWildcard >= 0) {
                step = stepAfterWildcard;
                endOfWildcard += Character.charCount(text.codePointAt(endOfWildcard));
                at = endOfWildcard;
            } else {
                return Truth.FALSE;
            }
        }
        while (step < steps.length && steps[step] == ANY_TEXT) {
            step++;
        }
        return Truth.of(step == steps.length);
    }
}
