package org.chronomatch.value;

import static java.util.Objects.requireNonNull;

import java.util.regex.Pattern;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/**
 * What a condition takes a property for. A value that cannot be taken so would make the condition unknown, and a match
 * would be missed in silence; {@link #problemWith} says what is wrong with it.
 */
public enum Use {
    /** Tested for equality with another property. */
    EQUATED,
    /** Tested for equality with a number. */
    EQUATED_WITH_NUMBER,
    /** Ordered against another property, which should be of the same type. */
    ORDERED,
    /** Ordered against text. */
    ORDERED_AS_TEXT,
    /** Ordered against a date. */
    DATE,
    /** Ordered against a number. */
    NUMBER,
    /** Calculated with. */
    OPERAND,
    /** Calculated with or compared beside a time or a span, so a date will do as well as a number. */
    TIME;

    private static final Pattern ISO_DATE = Pattern.compile("[0-9]{4}-[0-9]{2}-[0-9]{2}.*");

    /** Whether it takes a value for a number. */
    public boolean isNumeric() {
        return this == NUMBER || this == OPERAND || this == TIME;
    }

    /** Whether it is sure to accept a value by its code alone: none, a plain number or the hash code of {@link PlainWords}. */
    public boolean acceptsCode(long code) {
        if (Decimals.isTagged(code)) {
            return !isNumeric() && this != DATE;
        }
        return Decimals.isPacked(code) ? this != ORDERED_AS_TEXT && this != DATE : code == Decimals.MISSING;
    }

    /** Whether a value can be used so. */
    public boolean accepts(@Nullable Value value) {
        return firstRefused(value) == null;
    }

    private @Nullable Value firstRefused(@Nullable Value value) {
        if (!(value instanceof ListValue list) || this == OPERAND) {
            return value == null || acceptsItem(value) ? null : value;
        }
        for (int i = 0; i < list.items().size(); i++) {
            Value refused = firstRefused(list.items().get(i));
            if (refused != null) {
                return refused;
            }
        }
        return null;
    }

    private boolean acceptsItem(Value value) {
        if (value instanceof NumberValue && isNumeric()) {
            return true;
        }
        TextValue.Look look = lookOf(value);
        if (value instanceof TruthValue || (value instanceof TextValue text && text.isBlank())) {
            return true;
        }
        boolean doubtful = look != null && (look.isDoubt() || look == TextValue.Look.QUANTITY);
        return switch (this) {
            case EQUATED -> look != TextValue.Look.DOUBTFUL_NUMBER || !value.isStray();
            case EQUATED_WITH_NUMBER -> look != TextValue.Look.DOUBTFUL_NUMBER && look != TextValue.Look.QUANTITY;
            case ORDERED -> !doubtful && !value.isStray();
            case ORDERED_AS_TEXT ->
                look == TextValue.Look.FIXED
                        || look == TextValue.Look.WORDS
                        || (value instanceof InstantValue
                                && ISO_DATE.matcher(value.text()).matches());
            case DATE -> value instanceof InstantValue || look == TextValue.Look.FIXED;
            case NUMBER, OPERAND -> value.asNumber() != null;
            case TIME -> value.asNumber() != null || value instanceof InstantValue;
        };
    }

    private static TextValue.@Nullable Look lookOf(Value value) {
        return value instanceof TextValue text ? text.look() : null;
    }

    /** Why a value that is not {@linkplain #accepts accepted} is not, and what to do. It follows "amount is". */
    public String problemWith(Value value, String column) {
        Value refused = requireNonNull(firstRefused(value));
        String shown = Texts.quote(refused.text());
        String asText = "--type " + column + "=text";
        TextValue.Look look = lookOf(refused);
        if (look == TextValue.Look.DOUBTFUL_NUMBER) {
            return shown + ", which is ambiguous, or has another decimal mark than its column; correct it, or say which"
                    + " mark the file has with --decimal point or --decimal comma (" + asText + " if it is no number)";
        }
        if (look == TextValue.Look.DOUBTFUL_DATE) {
            return shown + ", and no other date shows whether the day or the month comes first; say which with"
                    + " --time-format dmy or mdy, or write it like 2026-03-01";
        }
        if (look == TextValue.Look.QUANTITY) {
            return shown + ", a number with a unit; if its column has no other unit, --type " + column
                    + "=number drops it, and else convert the values to one (" + asText + " if it is no number)";
        }
        return shown
                + switch (this) {
                    case ORDERED ->
                        (refused instanceof TextValue && refused.asNumber() == null
                                        ? ", among numbers or dates,"
                                        : ", among values of another type,")
                                + " so it has no place in their order; correct it, leave it empty, or order all as text with "
                                + asText;
                    case ORDERED_AS_TEXT ->
                        ", but the rule orders it as text; compare it with a number or with a date like 2026-03-01, or say "
                                + asText;
                    case DATE ->
                        ", but the rule uses it as a date; correct it or leave it empty, or if it is one, say --type "
                                + column + "=time";
                    case TIME -> ", but the rule uses it as a time or a number; correct it, or leave it empty";
                    default -> ", but the rule uses it as a number; correct it, or leave it empty";
                };
    }
}
