package org.chronomatch.value;

import org.jspecify.annotations.Nullable;

/**
 * How a column writes numbers.
 *
 * @param mark null if nothing has shown it
 * @param strict whether a number with the other mark is doubted, though it could be read alone
 * @param pointIsUsual whether the format makes 1.234 a fraction, unless the column shows otherwise
 * @param evident whether some cell is a number beyond doubt, so that 1 200 is one too and no telephone's
 * @param unit what may be dropped from the column's amounts: a currency's code or sign, or any one unit if the user has said that
 *     they are numbers; else empty
 */
public record NumberStyle(
        @Nullable DecimalMark mark, boolean strict, boolean pointIsUsual, boolean evident, String unit) {
    /** Nothing is known. */
    public static final NumberStyle UNKNOWN = new NumberStyle(null, false, true, false, "");

    /** Whether a unit is a currency's sign, such as $ or R$. */
    public static boolean isSign(String unit) {
        return !unit.isEmpty() && Character.getType(unit.charAt(unit.length() - 1)) == Character.CURRENCY_SYMBOL;
    }

    /** Whether an amount is in euros, say, where the column's first was in dollars. */
    boolean hasOtherSign(Amount amount) {
        return isSign(unit)
                && isSign(amount.currencySign())
                && !amount.currencySign().endsWith(unit)
                && !unit.endsWith(amount.currencySign());
    }

    /** Whether 1.234 is what it seems. */
    boolean takesPointAsMark() {
        return mark == DecimalMark.POINT || (mark == null && pointIsUsual);
    }

    /** The mark to read an amount with; null if that would be a guess. */
    @Nullable
    DecimalMark markFor(Amount amount) {
        if (amount.isAmbiguous()) {
            if (mark != null) {
                return mark;
            }
            if (amount.pointIsUsual()) {
                return pointIsUsual ? DecimalMark.POINT : null;
            }
            return amount.markOfCurrency();
        }
        DecimalMark usual = mark != null ? mark : DecimalMark.POINT;
        if (amount.fits(usual)) {
            return usual;
        }
        return strict ? null : usual.other();
    }
}
