package org.chronomatch.value;

/** True or false. */
public enum TruthValue implements Value {
    FALSE,
    TRUE;

    public static TruthValue of(boolean truth) {
        return truth ? TRUE : FALSE;
    }

    @Override
    public String text() {
        return this == TRUE ? "true" : "false";
    }

    @Override
    public Object shown() {
        return this == TRUE;
    }
}
