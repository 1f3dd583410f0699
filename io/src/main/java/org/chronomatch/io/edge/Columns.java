package org.chronomatch.io.edge;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.chronomatch.internal.spelling.Spelling;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.Texts;
import org.chronomatch.io.row.ColumnRole;
import org.chronomatch.io.row.Schema;
import org.jspecify.annotations.Nullable;

/** Which column of a schema is what. -1 stands for none. */
final class Columns {
    private static final int MAX_LISTED = 30;

    /** One name each for the facts that every flow log has under a name of its own, so that one rule fits all. */
    private static final Map<String, List<String>> FLOW_ALIASES = Map.of(
            "port", List.of("id.resp_p", "dest_port", "dstport", "dport"),
            "bytes", List.of("orig_bytes", "flow.bytes_toserver", "netflow.bytes", "srcbytes", "totbytes"));

    final int source;
    final int target;
    final int time;

    /** The time of day, where {@link #time} has only the date. */
    final int clock;

    final int label;
    final int id;
    final int sourceLabel;
    final int targetLabel;
    private final Schema schema;

    Columns(Schema schema, InputOptions options, Needs needs) {
        this.schema = schema;
        List<String> names = schema.names();
        boolean bare = names.equals(List.of("c1", "c2", "c3"));
        boolean endsFirst = bare
                || (names.indexOf("c1") == 0
                        && options.time() != null
                        && !options.time().matches("c?[12]"));
        source = require(ColumnRole.SOURCE, "--source", options.source(), endsFirst ? 0 : -1);
        target = require(ColumnRole.TARGET, "--target", options.target(), endsFirst ? 1 : -1);
        // Suricata stamps a flow's record when the flow ends.
        int flowStart = Math.max(schema.find("flow.start"), schema.find("netflow.start"));
        List<Integer> dates = IntStream.range(0, names.size())
                .filter(column -> ColumnRole.normalize(names.get(column)).endsWith("date"))
                .boxed()
                .toList();
        boolean apart = options.time() == null
                && schema.find("time") >= 0
                && schema.find("date") >= 0
                && dates.size() == 1
                && ColumnRole.TIME.candidates(names).size() == 2;
        time = require(ColumnRole.TIME, "--time", options.time(), bare ? 2 : apart ? schema.find("date") : flowStart);
        clock = apart ? schema.find("time") : -1;
        if (source == target || source == time || target == time) {
            throw BadRecord.of("one column is taken for two of source, target and time; name three different ones with"
                    + " --source, --target and --time");
        }
        String timeName = names.get(time).toLowerCase(Locale.ROOT);
        Needs.Need asProperty = needs.ofEdges().get(timeName);
        if (asProperty != null && asProperty.use() != Needs.Use.READ) {
            throw BadRecord.fatal(
                    "the rule " + Texts.quote(asProperty.rule()) + " compares " + asProperty.element() + "." + timeName
                            + ", which is the edge's time as it was written; write " + asProperty.element() + ".time");
        }
        label = options.label() != null
                        || (needs.edgeLabels()
                                && ColumnRole.LABEL.candidates(names).size() > 1)
                ? require(ColumnRole.LABEL, "--label", options.label(), -1)
                : optional(ColumnRole.LABEL);
        id = optional(ColumnRole.ID);
        sourceLabel = optional(ColumnRole.SOURCE_LABEL);
        targetLabel = optional(ColumnRole.TARGET_LABEL);
        for (int column : new int[] {source, target, time, clock, label, id, sourceLabel, targetLabel}) {
            if (column >= 0) {
                schema.hide(column);
            }
        }
        FLOW_ALIASES.forEach((alias, own) -> own.stream()
                .filter(name -> schema.find(name) >= 0)
                .findFirst()
                .ifPresent(name -> schema.alias(alias, schema.find(name))));
    }

    private int optional(ColumnRole role) {
        List<Integer> candidates = role.candidates(schema.names());
        return candidates.size() == 1 ? candidates.get(0) : -1;
    }

    private int require(ColumnRole role, String option, @Nullable String given, int usual) {
        if (given != null) {
            return named(option, given);
        }
        List<Integer> candidates = usual >= 0 ? List.of(usual) : role.candidates(schema.names());
        if (candidates.size() == 1) {
            return candidates.get(0);
        }
        String what = option.substring(2);
        if (candidates.isEmpty()) {
            throw BadRecord.of("no column is recognised as the " + what + "; name it with " + option
                    + " NAME or its number. The columns are " + list(schema.names()));
        }
        List<String> fitting = candidates.stream().map(schema.names()::get).toList();
        throw BadRecord.of("more than one column could be the " + what + ": " + list(fitting) + "; say which, as in "
                + option + " " + Texts.quote(fitting.get(0)));
    }

    private int named(String option, String given) {
        int column = schema.find(given.strip().toLowerCase(Locale.ROOT));
        if (column < 0
                && given.matches("[0-9]{1,6}")
                && Integer.parseInt(given) <= schema.names().size()) {
            column = Integer.parseInt(given) - 1;
        }
        if (column < 0) {
            throw BadRecord.of(option + " " + Texts.quote(given) + " is no column; "
                    + Spelling.nearest(given, schema.names())
                            .map(name -> "did you mean " + Texts.quote(name) + "? ")
                            .orElse("")
                    + "the columns, numbered from 1, are " + list(schema.names()));
        }
        return column;
    }

    static String list(List<String> names) {
        return names.stream().limit(MAX_LISTED).map(Texts::quote).collect(Collectors.joining(", "))
                + (names.size() > MAX_LISTED ? " and more" : "");
    }

    String name(int column) {
        return Texts.quote(schema.names().get(column));
    }

    String description() {
        return "source " + name(source) + ", target " + name(target) + ", time " + name(time)
                + (clock < 0 ? "" : " with " + name(clock))
                + (label < 0 ? "" : ", label " + name(label))
                + (id < 0 ? "" : ", id " + name(id));
    }
}
