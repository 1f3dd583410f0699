package org.chronomatch.flink;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.edge.EdgeInput;
import org.chronomatch.io.edge.InputListener;
import org.chronomatch.io.edge.ReadContext;
import org.chronomatch.io.edge.VertexFile;
import org.chronomatch.io.time.Timeline;
import org.chronomatch.io.write.JsonEvents;
import org.chronomatch.io.write.TimeText;
import org.chronomatch.language.Rule;
import org.chronomatch.runtime.match.MatchSettings;
import org.chronomatch.runtime.pipeline.Pipeline;

/** What one pipeline finds without Flink. */
final class LocalRun {
    private LocalRun() {}

    /** The events of a folder of rules, expirations included, on some lines of edges that are in order of time. */
    static List<String> events(Path folder, String lines) throws IOException {
        List<Rule> rules = new ArrayList<>();
        for (File file : folder.toFile().listFiles()) {
            rules.add(Rule.read(file.toPath()));
        }
        Timeline timeline = Timeline.undecided(false);
        ReadContext context = new ReadContext(
                InputOptions.DEFAULTS,
                VertexFile.load(InputOptions.DEFAULTS, InputListener.NONE),
                timeline,
                InputListener.NONE);
        List<Edge> edges = new ArrayList<>();
        try (EdgeInput input = new EdgeInput(
                Source.of("edges", lines.getBytes(UTF_8), Source.Kind.ANY), Source.Progress.NONE, context)) {
            for (Edge edge; (edge = input.next()) != null; ) {
                edges.add(edge);
            }
        }
        JsonEvents json = new JsonEvents(TimeText.of(timeline));
        List<String> events = new ArrayList<>();
        Pipeline pipeline = Pipeline.of(
                rules, timeline.scale(), MatchSettings.listing(true), event -> events.add(json.toJson(event)));
        pipeline.addInOrder(EdgeBatch.of(edges));
        pipeline.finish();
        return events;
    }
}
