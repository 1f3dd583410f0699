package org.chronomatch.flink.cell;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.StateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.chronomatch.frontend.Detail;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.write.EventWriter;
import org.chronomatch.language.Rule;
import org.chronomatch.runtime.match.MatchSettings;
import org.chronomatch.runtime.state.SequencedEdge;
import org.chronomatch.runtime.state.StoredRule;
import org.junit.jupiter.api.Test;

class CellTest {
    private final Map<String, Map<Object, Object>> states = new HashMap<>();
    private long entriesScanned;

    private static <T> T fake(Class<T> type, BiFunction<String, Object[], Object> calls) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (self, method, arguments) -> calls.apply(method.getName(), arguments)));
    }

    /** Keyed state in memory, of which a list is a map by index. It counts what is scanned. */
    private Object stateFor(String getter, Object[] descriptor) {
        Map<Object, Object> map = states.computeIfAbsent(
                ((StateDescriptor<?, ?>) descriptor[0]).getName(), name -> new LinkedHashMap<>());
        Class<?> type = getter.equals("getMapState")
                ? MapState.class
                : getter.equals("getListState") ? ListState.class : ValueState.class;
        return fake(type, (method, arguments) -> switch (method) {
            case "value" -> null;
            case "add" -> map.put(map.size(), arguments[0]);
            case "get" -> arguments == null ? map.values() : map.get(arguments[0]);
            case "put" -> map.put(arguments[0], arguments[1]);
            case "remove" -> map.remove(arguments[0]);
            case "clear" -> map.keySet().removeIf(key -> true);
            default -> {
                entriesScanned += map.size();
                yield method.equals("keys") ? map.keySet() : map.entrySet();
            }
        });
    }

    @Test
    void aWatermarkScansNoChunksAndOldOnesStillGo() throws Exception {
        Rule rule = Rule.parse("single", "MATCH (a)-[x]->(b) WITHIN 500");
        Setup setup = new Setup(
                StoredRule.of(rule),
                new EventTime(TimeUnit.SECONDS, 0, false),
                1,
                new RunSettings(Detail.PLAIN, EventWriter.Format.JSONL, 0, VertexTable.NONE, 0, 0, false));
        CellState state = new CellState(fake(RuntimeContext.class, this::stateFor));
        Cell cell = new Cell(state, rule, setup, MatchSettings.listing(false), event -> {});

        for (int time = 0; time < 2000; time++) {
            state.add(new SequencedEdge(Edge.of("a", "b", time).withId(time), time));
            cell.takeArrivals();
            cell.pipeline().advanceTo(time);
            cell.save();
        }

        assertThat(entriesScanned).isZero();
        assertThat(states.get("window")).hasSize(500);
    }
}
