package org.chronomatch.server.cases;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.chronomatch.io.write.Json;
import org.chronomatch.server.request.JsonTree;
import org.chronomatch.server.request.Precondition;
import org.chronomatch.server.request.Refusal;
import org.chronomatch.server.store.CaseTable;
import org.chronomatch.server.store.Store;
import org.chronomatch.server.store.StoredCase;
import org.chronomatch.text.Spelling;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/** What someone wants changed of a case. */
public final class CaseChange {
    private static final List<String> FIELDS = List.of("status", "verdict", "owner", "note");
    private static final String ADVICE =
            "send an object with any of status, verdict, owner and note, such as {\"status\": \"closed\", \"verdict\": false}";
    private static final int MAX_OWNER = 200;
    private static final int MAX_NOTE = 10_000;

    private final Map<String, @Nullable Object> fields = new LinkedHashMap<>();

    /** Reads the body of a request, or refuses it. */
    public CaseChange(String body) {
        JsonTree.asObject(JsonTree.ofRequest(body, ADVICE))
                .forEach((name, value) -> fields.put(name, checked(name, value)));
        if (fields.isEmpty()) {
            throw new Refusal(400, "the body changes nothing; " + ADVICE);
        }
    }

    private static @Nullable Object checked(String name, @Nullable Object value) {
        return switch (name) {
            case "status" -> Refusal.unlessAmong(name, JsonTree.text(value), StoredCase.Triage.STATUSES);
            case "verdict" ->
                value == null
                        ? null
                        : Boolean.valueOf(Refusal.unlessAmong(name, JsonTree.text(value), List.of("true", "false")));
            case "owner" -> value == null || "".equals(value) ? null : text(name, value, MAX_OWNER);
            case "note" -> text(name, value, MAX_NOTE);
            default ->
                throw new Refusal(
                        400,
                        "a case has no field " + Texts.quote(name) + "; " + Spelling.suggestion(name, FIELDS) + ADVICE);
        };
    }

    private static String text(String name, @Nullable Object value, int maxLength) {
        if (value instanceof String text && text.length() <= maxLength) {
            return text;
        }
        throw new Refusal(
                400, name + " must be a string of up to " + Texts.counted(maxLength, "character", "characters"));
    }

    /** Changes a case within the open transaction, and returns it as it then is. */
    public StoredCase apply(long alert, Precondition condition, String by, Store store) {
        CaseTable table = store.cases();
        StoredCase.Triage old =
                table.get(alert).orElseThrow(() -> CaseSearch.noSuchCase(alert)).triage();
        condition.check("case " + alert, OptionalLong.of(old.changes()));
        table.setTriage(
                alert,
                new StoredCase.Triage(
                        JsonTree.text(fields.getOrDefault("status", old.status())),
                        (String) fields.getOrDefault("owner", old.owner()),
                        (Boolean) fields.getOrDefault("verdict", old.verdict()),
                        old.changes() + 1));
        table.addToHistory(alert, JsonTree.extend(Json.of(Audit.stamp(by)), fields));
        if (fields.containsKey("note")) {
            CaseLedger.reindex(alert, table);
        }
        Map<String, @Nullable Object> details = new HashMap<>(fields);
        details.put("alert", alert);
        new Audit(store.audit()).add(by, "case", "change", details);
        return table.get(alert).orElseThrow();
    }
}
