package org.chronomatch.pattern;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * {@code EDGE label FROM source TO target WHERE condition}: how to draw an edge from a record. Immutable.
 *
 * <p>Its expressions read the record through {@link Expression#column}. A record gives an edge if the condition holds and
 * neither end is missing, and one for each element of an end that is a list. The edge has this label, and the record's
 * time, id and properties.
 */
public final class EdgeDeclaration {
    private final String label;
    private final Expression source;
    private final Expression target;
    private final @Nullable Expression condition;

    private EdgeDeclaration(String label, Expression source, Expression target, @Nullable Expression condition) {
        this.label = requireNonNull(label);
        this.source = requireNonNull(source);
        this.target = requireNonNull(target);
        this.condition = condition;
    }

    /** An edge for every record that has both ends. They may be the same. */
    public static EdgeDeclaration of(String label, Expression source, Expression target) {
        return new EdgeDeclaration(label, source, target, null);
    }

    /** This declaration for just the records that pass a condition, in place of any that it had. */
    public EdgeDeclaration where(Expression condition) {
        return new EdgeDeclaration(label, source, target, requireNonNull(condition));
    }

    /** The label of its edges. */
    public String label() {
        return label;
    }

    /** The id of their source. */
    public Expression source() {
        return source;
    }

    /** The id of their target. */
    public Expression target() {
        return target;
    }

    /** What a record has to pass, if anything. */
    public Optional<Expression> condition() {
        return Optional.ofNullable(condition);
    }

    @Override
    public String toString() {
        return "EDGE " + label + " FROM " + source + " TO " + target + (condition == null ? "" : " WHERE " + condition);
    }
}
