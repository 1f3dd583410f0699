package org.chronomatch.runtime.backtest;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.Absence;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Expression.Operator;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.TemporalPattern;
import org.jspecify.annotations.Nullable;

/**
 * Variants of one rule that share a search. It runs with the loosest of their thresholds, and returns with each event which of them
 * hold. A rule with groups can share what differs in {@code HAVING}, and one without what differs in {@code WHERE}.
 */
final class Family {
    /** The returned values: whether a variant holds, and for each edge of the pattern the labelled data edges and their number. */
    private static final String HOLDS = "holds ";

    private static final String LABELLED = "labelled ";
    private static final String LABELLED_COUNT = "labelled count ";

    private final List<Variant> variants;
    private final Rule rule;
    private final boolean hasDifferences;
    private final List<String> labelledNames = new ArrayList<>();
    private final Set<String> followed = new HashSet<>();

    /** @param variants all of one {@linkplain #shapeOf shape} */
    Family(String name, List<Variant> variants, @Nullable LabelColumn truth) {
        this.variants = variants;
        Rule first = variants.get(0).rule();
        List<List<Expression>> conjuncts = variants.stream()
                .map(variant -> sharedConjuncts(variant.rule()))
                .toList();
        List<Expression> loosest = IntStream.range(0, conjuncts.get(0).size())
                .mapToObj(index -> Conjuncts.loosest(
                        conjuncts.stream().map(own -> own.get(index)).toList()))
                .toList();
        TemporalPattern.Builder builder =
                withConjuncts(first.pattern(), loosest).name(name);
        hasDifferences = !conjuncts.stream().allMatch(loosest::equals);
        for (int member = 0; hasDifferences && member < variants.size(); member++) {
            List<Expression> stricter = new ArrayList<>(conjuncts.get(member));
            stricter.removeAll(loosest);
            builder.returning(
                    HOLDS + member,
                    stricter.isEmpty()
                            ? Expression.literal(true)
                            : Expression.allOf(stricter).isTrue());
            followed.add(HOLDS + member);
        }
        if (truth != null) {
            returnLabelledEdges(first.pattern(), truth, builder);
        }
        rule = Rule.of(builder.build()).withTies(first.ties()).withUnique(first.isUnique());
    }

    /** The count changes whenever the list does, and is far cheaper to follow. */
    private void returnLabelledEdges(TemporalPattern pattern, LabelColumn truth, TemporalPattern.Builder builder) {
        for (PatternEdge edge : pattern.edges()) {
            Expression identity = truth.identityIfLabelled(edge.name());
            labelledNames.add(LABELLED + edge.name());
            if (pattern.grouping().isEmpty()) {
                builder.returning(LABELLED + edge.name(), identity);
            } else {
                builder.returning(LABELLED + edge.name(), Expression.aggregate("collect", identity));
                builder.returning(LABELLED_COUNT + edge.name(), Expression.aggregate("count", identity));
                followed.add(LABELLED_COUNT + edge.name());
            }
        }
    }

    /** Equal for those variants of one rule that can be a family. */
    static Object shapeOf(Rule rule) {
        TemporalPattern pattern = rule.pattern();
        return List.of(
                rule.name(),
                pattern.edges(),
                pattern.window(),
                pattern.declarations().toString(),
                pattern.absences().stream().map(Absence::pattern).toList(),
                pattern.grouping().map(grouping -> List.of(grouping.keys(), pattern.conditions())),
                sharedConjuncts(rule).stream()
                        .map(conjunct -> shapeOf(rule, conjunct))
                        .toList());
    }

    private static Object shapeOf(Rule rule, Expression conjunct) {
        TemporalPattern pattern = rule.pattern();
        if (pattern.grouping().isPresent()) {
            return Conjuncts.shapeOf(
                    conjunct,
                    conjunct.has(part -> part.operator() == Operator.AGGREGATE
                            && !part.name().equals("count")));
        }
        // Conditions steer which edge a sequence takes, and which match of a set of edges is kept. Those on vertices
        // and on paths are
        // tested on several edges, so they have no one value that could be returned.
        boolean isReturnable = !pattern.isSequence()
                && !rule.isUnique()
                && pattern.edges().stream()
                        .filter(edge -> !edge.isPath())
                        .map(PatternEdge::name)
                        .toList()
                        .containsAll(conjunct.elements());
        return isReturnable
                ? Conjuncts.shapeOf(conjunct, conjunct.elements().size() <= 1 || conjunct.hasSubquery())
                : conjunct;
    }

    /** The conditions in which the members of a family may differ. */
    private static List<Expression> sharedConjuncts(Rule rule) {
        return rule.pattern()
                .grouping()
                .map(grouping -> Conjuncts.of(grouping.condition()))
                .orElse(rule.pattern().conditions());
    }

    /** A pattern with other {@link #sharedConjuncts}, and with no notes and nothing returned. */
    private static TemporalPattern.Builder withConjuncts(TemporalPattern pattern, List<Expression> conjuncts) {
        TemporalPattern.Builder builder = TemporalPattern.builder()
                .sharesVertices(pattern.sharesVertices())
                .sequence(pattern.isSequence())
                .zone(pattern.zone());
        pattern.vertices().forEach(builder::vertex);
        pattern.edges().forEach(builder::edge);
        pattern.window().ifPresent(builder::within);
        pattern.declarations().forEach(builder::declare);
        pattern.absences().forEach(builder::without);
        pattern.grouping().ifPresent(grouping -> builder.groupBy(grouping.having(Expression.allOf(conjuncts))));
        (pattern.grouping().isPresent() ? pattern.conditions() : conjuncts).forEach(builder::where);
        return builder;
    }

    List<Variant> variants() {
        return variants;
    }

    /** What is run for all of them. */
    Rule rule() {
        return rule;
    }

    /** The returned values at whose changes an open group has to give an update. */
    Set<String> followedValues() {
        return followed;
    }

    /** Whether the conditions of a member hold, given the values of an occurrence or an update. */
    boolean holds(int member, Map<String, @Nullable Object> values) {
        return !hasDifferences || Boolean.TRUE.equals(values.get(HOLDS + member));
    }

    /** The identities of the labelled edges in a match, or in the live matches of a group. */
    Stream<String> labelledEdges(Map<String, @Nullable Object> values) {
        return labelledNames.stream()
                .<@Nullable Object>map(values::get)
                .<@Nullable Object>flatMap(value -> value instanceof List<?> list ? list.stream() : Stream.of(value))
                .filter(Objects::nonNull)
                .map(String::valueOf);
    }
}
