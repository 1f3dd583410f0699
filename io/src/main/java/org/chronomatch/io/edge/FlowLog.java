package org.chronomatch.io.edge;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.row.ColumnRole;
import org.chronomatch.io.row.Row;
import org.chronomatch.io.row.Schema;

/** The flow logs that have records of other kinds among their flows. Each is known by its columns. */
enum FlowLog {
    NONE(""),
    /** Alerts and the records of protocols describe a flow that has a record of its own. */
    SURICATA("Suricata EVE log"),
    /** NODATA and SKIPDATA stand for an interval in which nothing was seen or kept. */
    VPC("VPC flow log"),
    /** The protocol "man" marks Argus's reports on itself. */
    ARGUS("Argus flows"),
    /** Logs such as x509.log and stats.log have no ends, and may be joined with conn.log. */
    ZEEK_WITHOUT_ENDS("");

    private final String title;

    FlowLog(String title) {
        this.title = title;
    }

    /** @param isZeeks whether the input is known to be a log of Zeek's */
    static FlowLog of(Schema schema, InputOptions options, boolean isZeeks) {
        List<String> names = schema.names();
        if ((isZeeks || names.contains("_path"))
                && names.contains("ts")
                && options.source() == null
                && ColumnRole.SOURCE.candidates(names).isEmpty()) {
            return ZEEK_WITHOUT_ENDS;
        }
        boolean eve = schema.isTyped()
                && names.contains("event_type")
                && (names.contains("dest_ip")
                        || names.stream().anyMatch(name -> name.startsWith("stats.") || name.startsWith("engine.")));
        if (eve) {
            // Whoever labels edges by their type of event wants all types.
            return "event_type".equals(options.label()) && names.contains("dest_ip") ? NONE : SURICATA;
        }
        if (schema.find("srcaddr") < 0) {
            return NONE;
        }
        return schema.find("starttime") >= 0 ? ARGUS : schema.find("start") >= 0 ? VPC : NONE;
    }

    boolean isFlow(Row row) {
        return switch (this) {
            case NONE -> true;
            case ZEEK_WITHOUT_ENDS -> false;
            case SURICATA -> Set.of("flow", "netflow").contains(text(row, "event_type"));
            case VPC -> {
                String status = text(row, "log-status") + text(row, "log_status");
                yield status.isEmpty() ? !Set.of("", "-").contains(text(row, "srcaddr")) : !status.endsWith("DATA");
            }
            case ARGUS -> !text(row, "proto").equals("man");
        };
    }

    /** Whether a record of Suricata's tells of something within a flow, as an alert does, and so has a time of its own. */
    static boolean isAboutFlow(Row row) {
        return !Set.of("flow", "netflow", "").contains(eventType(row));
    }

    static String eventType(Row row) {
        return text(row, "event_type");
    }

    private static String text(Row row, String name) {
        int column = row.schema().find(name);
        return column < 0 ? "" : Objects.requireNonNullElse(row.text(column), "");
    }

    String title(String otherwise) {
        return title.isEmpty() ? otherwise : title;
    }
}
