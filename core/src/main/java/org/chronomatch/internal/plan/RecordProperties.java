package org.chronomatch.internal.plan;

import java.util.LinkedHashMap;
import java.util.Map;
import org.chronomatch.graph.Attributes;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.internal.condition.Accessors;
import org.chronomatch.value.Decimals;
import org.chronomatch.value.TypedProperties;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/** The properties of an edge that is drawn from a record. They also show the record's own ends and label, which it has lost. */
final class RecordProperties implements Attributes, TypedProperties {
    private final Edge record;
    private final boolean showsEnds;

    private RecordProperties(Edge record, boolean showsEnds) {
        this.record = record;
        this.showsEnds = showsEnds;
    }

    static Attributes of(Edge record, Vertex source, Vertex target) {
        boolean showsEnds = record.hasEnds()
                && !(record.source().equals(source) && record.target().equals(target));
        return showsEnds || !record.labels().isEmpty() ? new RecordProperties(record, showsEnds) : record.properties();
    }

    @Override
    public @Nullable Object get(String lowerCaseName) {
        return record.properties().get(lowerCaseName);
    }

    @Override
    public @Nullable Value value(String lowerCaseName) {
        return Accessors.valueOf(record.properties(), lowerCaseName);
    }

    @Override
    public long plainNumber(String lowerCaseName) {
        return record.properties() instanceof TypedProperties typed
                ? typed.plainNumber(lowerCaseName)
                : Decimals.UNPACKED;
    }

    @Override
    public Map<String, Object> asMap() {
        Map<String, Object> shown = new LinkedHashMap<>(record.properties().asMap());
        if (showsEnds) {
            shown.putIfAbsent("source", record.source().id());
            shown.putIfAbsent("target", record.target().id());
        }
        if (!record.labels().isEmpty()) {
            shown.putIfAbsent(
                    "label", record.labels().size() == 1 ? record.labels().get(0) : record.labels());
        }
        return shown;
    }
}
