package org.chronomatch.internal.plan;

import java.util.List;
import org.chronomatch.internal.condition.Term;

/**
 * A way to find the candidates of a query edge in indexes: the union of what each of some branches finds. There are several
 * branches only for an {@code OR}.
 */
public record Lookup(List<Branch> branches) {
    /**
     * One operand of the {@code OR}.
     *
     * @param guards conditions on other edges. Where one fails, the branch finds nothing
     * @param paths of which any one finds all that the branch has to
     */
    public record Branch(List<Term> guards, List<AccessPath> paths) {}

    /** The edges by whose values some look-ups can find anything. */
    static long partnersOf(List<Lookup> lookups) {
        long partners = 0;
        for (Lookup lookup : lookups) {
            for (Branch branch : lookup.branches) {
                for (Term guard : branch.guards) {
                    partners |= guard.slots();
                }
                for (AccessPath path : branch.paths) {
                    partners |= path.kind() == AccessPath.Kind.EXCLUSION ? 0 : path.partners();
                }
            }
        }
        return partners;
    }
}
