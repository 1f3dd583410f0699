package org.chronomatch.server.request;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chronomatch.text.Texts;

/** A request that is not carried out, in any part. The status is HTTP's. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int status;
    private final long line;
    private final int column;
    private final transient Map<String, Object> details = new LinkedHashMap<>();

    public Refusal(int status, String message) {
        this(status, message, 0, 0);
    }

    /** For a fault at a line of the body, and perhaps at a column; each from 1, or 0 for none. */
    public Refusal(int status, String message, long line, int column) {
        super(message, null, false, false);
        this.status = status;
        this.line = line;
        this.column = column;
    }

    /** Returns the value of a field or a parameter if it is one of some, and else refuses the request. */
    public static String unlessAmong(String name, String value, List<String> allowed) {
        if (!allowed.contains(value)) {
            throw new Refusal(400, name + " must be one of " + Texts.list(allowed) + ", not " + Texts.quote(value));
        }
        return value;
    }

    /** Adds a field to the reply. */
    public Refusal with(String field, Object value) {
        details.put(field, value);
        return this;
    }

    public Map<String, Object> details() {
        return Collections.unmodifiableMap(details);
    }

    public int status() {
        return status;
    }

    public long line() {
        return line;
    }

    public int column() {
        return column;
    }
}
