package org.chronomatch.io.row;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Gives the fields of a Windows event the names that Windows has for them, whichever program has exported it: NXLog, Winlogbeat,
 * evtx_dump, or one that writes them flat. An event is known by having an id, a computer, and a channel or a provider.
 */
public final class WindowsEvents {
    /** When it happened, by Sysmon. The system's time is when it was logged, which may be seconds later. */
    public static final String UTC_TIME = "utctime";

    // All names are in lower case, and the best come first.
    private static final List<String> EVENT_ID =
            List.of("eventid", "winlog.event_id", "event_id", "event.system.eventid", "event.system.eventid.#text");
    private static final List<String> COMPUTER =
            List.of("computer", "winlog.computer_name", "computer_name", "event.system.computer", "hostname");
    private static final List<String> CHANNEL =
            List.of("channel", "winlog.channel", "log_name", "event.system.channel");
    private static final List<String> PROVIDER = List.of(
            "provider",
            "winlog.provider_name",
            "source_name",
            "sourcename",
            "providername",
            "event.system.provider.#attributes.name",
            "event.system.provider_attributes.name");

    /** NXLog's own EventTime comes last, since it is a local time in whole seconds. */
    private static final List<String> SYSTEM_TIME = List.of(
            "timecreated",
            "event.system.timecreated.#attributes.systemtime",
            "event.system.timecreated_attributes.systemtime",
            "systemtime",
            "@timestamp",
            "eventtime");

    /** Where exporters put the event's data. Under UserData there is one more level, named by the provider. */
    private static final Pattern DATA = Pattern.compile(
            "(?:(?:winlog\\.)?(?:event|user)_data|(?:event\\.)?(?:eventdata|userdata\\.[^.]+))\\.([^.#]+)(?:\\.#text)?");

    /** Winlogbeat's modules move these out of the event's data, to the fields of the Elastic Common Schema. */
    private static final Map<String, List<String>> MOVED = Map.of(
            "process.executable",
            List.of("image", "newprocessname"),
            "process.command_line",
            List.of("commandline"),
            "process.entity_id",
            List.of("processguid"),
            "process.parent.executable",
            List.of("parentimage", "parentprocessname"),
            "process.parent.command_line",
            List.of("parentcommandline"),
            "process.parent.entity_id",
            List.of("parentprocessguid"),
            "source.ip",
            List.of("sourceip", "ipaddress"),
            "source.port",
            List.of("sourceport", "ipport"),
            "destination.ip",
            List.of("destinationip"),
            "destination.port",
            List.of("destinationport"));

    private WindowsEvents() {}

    public static boolean areIn(Schema schema) {
        return firstOf(EVENT_ID, schema) >= 0
                && firstOf(COMPUTER, schema) >= 0
                && (firstOf(CHANNEL, schema) >= 0 || firstOf(PROVIDER, schema) >= 0);
    }

    private static int firstOf(List<String> names, Schema schema) {
        for (String name : names) {
            if (schema.find(name) >= 0) {
                return schema.find(name);
            }
        }
        return -1;
    }

    static void addAliasesTo(Schema schema) {
        if (!areIn(schema)) {
            return;
        }
        for (List<String> names : List.of(EVENT_ID, COMPUTER, CHANNEL, PROVIDER, SYSTEM_TIME)) {
            alias(names.get(0), firstOf(names, schema), schema);
        }
        for (int column = 0; column < schema.width(); column++) {
            Matcher data = DATA.matcher(schema.key(column));
            if (data.matches()) {
                schema.alias(data.group(1), column);
            }
        }
        if (schema.find("winlog.event_id") >= 0) {
            MOVED.forEach((field, names) -> names.forEach(name -> alias(name, schema.find(field), schema)));
        }
    }

    private static void alias(String name, int column, Schema schema) {
        if (column >= 0) {
            schema.alias(name, column);
        }
    }

    /** The columns of which the first that is filled has an event's time; none if these are no Windows events. */
    public static List<Integer> timesIn(Schema schema) {
        return !areIn(schema)
                ? List.of()
                : Stream.of(schema.find(UTC_TIME), firstOf(SYSTEM_TIME, schema))
                        .filter(column -> column >= 0)
                        .toList();
    }
}
