package org.chronomatch.internal.plan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.chronomatch.internal.condition.ColumnRef;
import org.chronomatch.internal.condition.LinearForm;
import org.chronomatch.internal.condition.Term;
import org.chronomatch.pattern.Expression.Operator;

/** Finds the access paths in the conditions of one query: equalities, closed transitively, and bands. Bands
 * need no closure: a search follows them one by one, and each is narrower than what two of them imply.
 */
final class Joins {
    /** Past this, a double is too coarse or too near its end to bound anything. */
    private static final double MAX_FACTOR = 1e100;

    private final List<List<AccessPath>> pathsOfEdge = new ArrayList<>();
    private final List<Set<ColumnRef>> equalCells = new ArrayList<>();

    Joins(int edges) {
        for (int edge = 0; edge < edges; edge++) {
            pathsOfEdge.add(new ArrayList<>());
        }
    }

    /** Takes a condition between edges, and returns whether any look-up comes of it. */
    boolean add(Term condition) {
        List<Term> operands = condition.operands();
        boolean equates =
                (condition.operator() == Operator.EQUAL || condition.operator() == Operator.IN) && operands.size() == 2;
        ColumnRef left = equates ? ColumnRef.of(operands.get(0)) : null;
        ColumnRef right = equates ? ColumnRef.of(operands.get(1)) : null;
        if (left != null && right != null) {
            equate(left, right);
            decide(condition, List.of(left, right), false);
            return true;
        }
        List<LinearForm> forms = LinearForm.impliedBy(condition);
        boolean any = false;
        boolean all = LinearForm.sayAll(condition, forms);
        for (LinearForm form : forms) {
            int solved = addBand(form);
            any |= solved > 0;
            all &= solved == 2
                    && form.factors().keySet().equals(forms.get(0).factors().keySet());
        }
        if (all) {
            decide(condition, forms.get(0).factors().keySet(), true);
        }
        return any;
    }

    private void decide(Term condition, Collection<ColumnRef> cells, boolean ordered) {
        for (ColumnRef cell : cells) {
            pathTo(cell, ordered).decide(condition);
        }
    }

    private void equate(ColumnRef left, ColumnRef right) {
        Set<ColumnRef> merged = new LinkedHashSet<>(List.of(left, right));
        for (Iterator<Set<ColumnRef>> classes = equalCells.iterator(); classes.hasNext(); ) {
            Set<ColumnRef> cells = classes.next();
            if (cells.contains(left) || cells.contains(right)) {
                merged.addAll(cells);
                classes.remove();
            }
        }
        equalCells.add(merged);
    }

    /** Returns for how many of its two cells a form could be solved. */
    private int addBand(LinearForm form) {
        List<ColumnRef> cells = List.copyOf(form.factors().keySet());
        if (cells.size() != 2 || cells.get(0).slot() == cells.get(1).slot()) {
            return 0;
        }
        boolean first = solveFor(cells.get(0), cells.get(1), form);
        boolean second = solveFor(cells.get(1), cells.get(0), form);
        return (first ? 1 : 0) + (second ? 1 : 0);
    }

    private boolean solveFor(ColumnRef sought, ColumnRef partner, LinearForm form) {
        double own = requireNonNull(form.factors().get(sought)).doubleValue();
        double factor = -requireNonNull(form.factors().get(partner)).doubleValue() / Math.abs(own);
        double constant = -form.constant().doubleValue() / Math.abs(own);
        boolean usable = Math.abs(own) > 1 / MAX_FACTOR
                && Math.abs(own) < MAX_FACTOR
                && Math.abs(factor) < MAX_FACTOR
                && Math.abs(constant) < MAX_FACTOR;
        if (usable) {
            pathTo(sought, true).add(new AccessPath.Join(partner, own > 0 ? 1 : -1, factor, constant, form.divisor()));
        }
        return usable;
    }

    private AccessPath pathTo(ColumnRef cell, boolean ordered) {
        List<AccessPath> paths = pathsOfEdge.get(cell.slot());
        for (AccessPath path : paths) {
            if (path.column() == cell.column() && path.isOrdered() == ordered) {
                return path;
            }
        }
        paths.add(new AccessPath(cell.column(), ordered));
        return paths.get(paths.size() - 1);
    }

    /** The paths of each edge. Call once, after the last condition. */
    List<List<AccessPath>> paths() {
        for (Set<ColumnRef> cells : equalCells) {
            for (ColumnRef sought : cells) {
                for (ColumnRef partner : cells) {
                    if (partner.slot() != sought.slot()) {
                        pathTo(sought, false).add(new AccessPath.Join(partner, 0, 1, 0, null));
                    }
                }
            }
        }
        return pathsOfEdge;
    }
}
