package org.chronomatch.internal.function;

import java.math.BigDecimal;
import java.util.List;
import org.chronomatch.value.LookupTable;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.Use;

/** {@code $table[key]} and {@code $table[key, time]}. A key that is a list gives the list of its elements' values. */
public final class TableLookup {
    private TableLookup() {}

    public static Code compile(LookupTable table, List<Operand> operands) {
        Code key = operands.get(0).code();
        if (!table.hasTimes()) {
            return scope -> Lists.eachItem(key.value(scope), item -> table.get(item, null));
        }
        Code time = operands.get(1).codeFor(Use.TIME);
        BigDecimal unitsPerSecond = operands.get(1).frame().scale().secondsToUnits(BigDecimal.ONE);
        BigDecimal divisor = table.hasDates() ? unitsPerSecond : BigDecimal.ONE;
        return scope -> {
            if (!(time.value(scope) instanceof NumberValue units) || !units.isBounded()) {
                return null;
            }
            BigDecimal asOf = units.decimal().divide(divisor);
            return Lists.eachItem(key.value(scope), item -> table.get(item, asOf));
        };
    }
}
