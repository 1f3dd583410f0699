package org.chronomatch.internal.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.chronomatch.graph.Edge;
import org.chronomatch.internal.condition.Binding;
import org.chronomatch.internal.condition.Term;
import org.chronomatch.internal.function.SingleEdge;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.PatternException;
import org.jspecify.annotations.Nullable;

/**
 * Gives a data edge its roles: a mask of the kinds of query edge that it can play. Every test on a single edge is made
 * here, once, however many query edges ask for it. Not thread-safe.
 */
public final class RoleTests {
    private final Map<List<Object>, Integer> kinds = new HashMap<>();
    private final Map<Expression, Test> testsBySignature = new HashMap<>();
    private final List<Test> otherTests = new ArrayList<>();
    private final LabelTests edgeLabels = new LabelTests();
    private final LabelTests sourceLabels = new LabelTests();
    private final LabelTests targetLabels = new LabelTests();
    private final List<List<Term>> testsOfKind = new ArrayList<>();
    private final List<Shape> shapes = new ArrayList<>();
    private final SingleEdge scope = new SingleEdge();
    /** Those that a data self-loop can play, and those that any other edge can. */
    private long loopKinds;

    private long otherKinds;
    private long undirectedKinds;
    private long lopsidedKinds;

    /** @param sharesVertices whether its two ends may be one data vertex */
    record Shape(boolean directed, boolean loop, boolean sharesVertices) {
        String name() {
            return loop ? "loop" : (directed ? "directed" : "undirected") + (sharesVertices ? " or loop" : "");
        }
    }

    /**
     * The kind of a query edge with these tests, made if it is new.
     *
     * @param check what else an edge has to pass to get the role, if anything
     */
    int kindOf(List<Term> terms, Shape shape, List<Object> check) {
        Set<Expression> signatures = new HashSet<>();
        for (Term term : terms) {
            signatures.add(term.signature());
        }
        List<Object> key = List.of(shape.name(), signatures, check);
        Integer known = kinds.get(key);
        if (known != null) {
            return known;
        }
        int kind = kinds.size();
        if (kind == Long.SIZE) {
            throw new PatternException("with its paths written out, the pattern is past the limit of 64 pattern edges"
                    + " that differ in their tests; make it smaller");
        }
        kinds.put(key, kind);
        testsOfKind.add(List.copyOf(terms));
        shapes.add(shape);
        loopKinds |= shape.loop() || shape.sharesVertices() ? 1L << kind : 0;
        otherKinds |= shape.loop() ? 0 : 1L << kind;
        undirectedKinds |= shape.directed() || shape.loop() ? 0 : 1L << kind;
        for (Term term : terms) {
            testOf(term).kinds |= 1L << kind;
            lopsidedKinds |= Set.of(Binding.Part.EDGE).containsAll(term.parts()) ? 0 : 1L << kind;
        }
        return kind;
    }

    private Test testOf(Term term) {
        Test test = testsBySignature.get(term.signature());
        if (test == null) {
            test = new Test(term);
            testsBySignature.put(term.signature(), test);
            Set<Binding.Part> parts = term.parts();
            if (!term.readsOnlyLabels() || parts.size() != 1) {
                otherTests.add(test);
            } else if (parts.contains(Binding.Part.EDGE)) {
                edgeLabels.tests.add(test);
            } else {
                (parts.contains(Binding.Part.SOURCE) ? sourceLabels : targetLabels).tests.add(test);
            }
        }
        return test;
    }

    /** Whether some test may read more of an edge than labels. */
    public boolean readsProperties() {
        return !otherTests.isEmpty();
    }

    /** The tests that an edge has to pass to play a kind. */
    public List<Term> testsOf(int kind) {
        return testsOfKind.get(kind);
    }

    /** Whether a data self-loop, or any other edge, can play a kind if it passes the tests. */
    public boolean fitsShape(int kind, boolean loop) {
        return Bits.has(loop ? loopKinds : otherKinds, kind);
    }

    /** Whether every edge that can play a kind of another plan is sure to be able to play one of these. */
    public boolean includes(int kind, RoleTests others, int otherKind) {
        return shapes.get(kind).equals(others.shapes.get(otherKind))
                && others.testsOf(otherKind).stream()
                        .map(Term::signature)
                        .toList()
                        .containsAll(testsOf(kind).stream().map(Term::signature).toList());
    }

    public int kindCount() {
        return kinds.size();
    }

    /** Whether a query edge of this kind means the same with its ends swapped. */
    boolean isSymmetric(int kind) {
        return Bits.has(undirectedKinds & ~lopsidedKinds, kind);
    }

    /** The kinds that the edge can play with its source as theirs. */
    public long forwardRoles(Edge edge) {
        boolean loop = edge.source().equals(edge.target());
        return edge.hasEnds() ? passing(loop ? loopKinds : otherKinds, edge, false) : 0;
    }

    /** The undirected kinds that the edge can play with its target as their source. */
    public long backwardRoles(Edge edge) {
        return undirectedKinds == 0 || !edge.hasEnds() || edge.source().equals(edge.target())
                ? 0
                : passing(undirectedKinds, edge, true);
    }

    private long passing(long candidates, Edge edge, boolean reversed) {
        scope.set(edge, reversed);
        long roles = candidates
                & edgeLabels.passing(edge.labels())
                & sourceLabels.passing((reversed ? edge.target() : edge.source()).labels())
                & targetLabels.passing((reversed ? edge.source() : edge.target()).labels());
        return passing(roles, otherTests);
    }

    private long passing(long candidates, List<Test> tests) {
        long roles = candidates;
        for (int i = 0; i < tests.size() && roles != 0; i++) {
            Test test = tests.get(i);
            if ((roles & test.kinds) != 0 && !test.term.holds(scope)) {
                roles &= ~test.kinds;
            }
        }
        return roles;
    }

    /** A test, and the kinds that ask for it. */
    private static final class Test {
        final Term term;
        long kinds;

        Test(Term term) {
            this.term = term;
        }
    }

    /** Tests that read only one list of labels. Streams repeat few such lists, so a small table holds the answers. */
    private final class LabelTests {
        private static final int SLOTS = 256;

        final List<Test> tests = new ArrayList<>();
        private final @Nullable Object[] labelsInSlot = new Object[SLOTS];
        private final long[] rolesInSlot = new long[SLOTS];

        long passing(List<String> labels) {
            if (tests.isEmpty()) {
                return -1L;
            }
            int slot = labels.isEmpty() ? 0 : labels.get(0).hashCode() & (SLOTS - 1);
            if (!Objects.equals(labelsInSlot[slot], labels)) {
                rolesInSlot[slot] = RoleTests.this.passing(-1L, tests);
                labelsInSlot[slot] = labels;
            }
            return rolesInSlot[slot];
        }
    }
}
