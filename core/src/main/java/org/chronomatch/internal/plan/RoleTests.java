package org.chronomatch.internal.plan;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.column.ListedEdges;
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
    private final Map<Binding.Part, LabelTests> labelTests = new EnumMap<>(Binding.Part.class);

    /** Those on labels come first, since they are the cheapest. */
    private final List<Filter> filters = new ArrayList<>();

    private final List<List<Term>> testsOfKind = new ArrayList<>();
    private final List<Shape> shapes = new ArrayList<>();
    private final SingleEdge scope = new SingleEdge();
    private final ListedEdges single = ListedEdges.reusable();
    private final long[] rolesOfSingle = new long[1];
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
                filters.add(test);
            } else {
                labelTestsOf(parts.iterator().next()).tests.add(test);
            }
        }
        return test;
    }

    private LabelTests labelTestsOf(Binding.Part part) {
        LabelTests tests = labelTests.get(part);
        if (tests == null) {
            tests = new LabelTests(part);
            labelTests.put(part, tests);
            filters.add(0, tests);
        }
        return tests;
    }

    /** Whether some test may read more of an edge than labels. */
    public boolean readsProperties() {
        return filters.size() > labelTests.size();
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

    /**
     * Finds the roles of the rows of a batch. Each test goes down all the rows that still need it before the next one starts.
     *
     * @param reversed whether edges play with their target as the source, as they can only in undirected kinds
     * @param roles gets a mask for each row
     */
    public void find(EdgeBatch batch, boolean reversed, long[] roles) {
        fillByShape(batch, reversed ? 0 : loopKinds, reversed ? undirectedKinds : otherKinds, roles);
        scope.set(batch);
        for (int i = 0; i < filters.size(); i++) {
            filters.get(i).apply(batch.size(), reversed, roles);
        }
        // A rule that seldom gets an edge must not keep the last batch alive.
        scope.set(EdgeBatch.empty());
    }

    /** The same for one edge. */
    public long find(Edge edge, boolean reversed) {
        find(single.set(edge), reversed, rolesOfSingle);
        return rolesOfSingle[0];
    }

    /** Whether any edge can play a part against its own direction. */
    public boolean hasUndirectedKinds() {
        return undirectedKinds != 0;
    }

    private static void fillByShape(EdgeBatch batch, long ofLoops, long ofOthers, long[] roles) {
        for (int row = 0; row < batch.size(); row++) {
            // A record has one stand-in for both its ends.
            roles[row] = !batch.isLoop(row) ? ofOthers : batch.hasEnds(row) ? ofLoops : 0;
        }
    }

    /** Takes from the rows of the scope's batch the roles that they do not qualify for. */
    private interface Filter {
        void apply(int rows, boolean reversed, long[] roles);
    }

    /** A test, and the kinds that ask for it. */
    private final class Test implements Filter {
        final Term term;
        long kinds;

        Test(Term term) {
            this.term = term;
        }

        @Override
        public void apply(int rows, boolean reversed, long[] roles) {
            for (int row = 0; row < rows; row++) {
                if ((roles[row] & kinds) != 0 && !term.holds(scope.at(row, reversed))) {
                    roles[row] &= ~kinds;
                }
            }
        }
    }

    /** Tests that read only one list of labels. Streams repeat few such lists, so a small table holds the answers. */
    private final class LabelTests implements Filter {
        private static final int SLOTS = 256;

        private final Binding.Part part;
        private final List<Test> tests = new ArrayList<>();
        private final @Nullable Object[] labelsInSlot = new Object[SLOTS];
        private final long[] rolesInSlot = new long[SLOTS];

        LabelTests(Binding.Part part) {
            this.part = part;
        }

        @Override
        public void apply(int rows, boolean reversed, long[] roles) {
            for (int row = 0; row < rows; row++) {
                if (roles[row] != 0) {
                    roles[row] &= passing(scope.at(row, reversed));
                }
            }
        }

        private long passing(SingleEdge edge) {
            List<String> labels = part == Binding.Part.EDGE
                    ? edge.labels(0)
                    : ((part == Binding.Part.SOURCE) != edge.isReversed(0) ? edge.source(0) : edge.target(0)).labels();
            int slot = labels.isEmpty() ? 0 : labels.get(0).hashCode() & (SLOTS - 1);
            if (!Objects.equals(labelsInSlot[slot], labels)) {
                labelsInSlot[slot] = labels;
                rolesInSlot[slot] = -1L;
                for (Test test : tests) {
                    rolesInSlot[slot] &= test.term.holds(edge) ? -1L : ~test.kinds;
                }
            }
            return rolesInSlot[slot];
        }
    }
}
