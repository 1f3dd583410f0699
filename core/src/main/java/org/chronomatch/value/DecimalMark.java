package org.chronomatch.value;

/** What parts a number from its fraction. */
public enum DecimalMark {
    POINT('.', ','),
    COMMA(',', '.');

    private final char sign;
    private final char thousands;

    DecimalMark(char sign, char thousands) {
        this.sign = sign;
        this.thousands = thousands;
    }

    public char sign() {
        return sign;
    }

    /** The separator of thousands that goes with it. */
    char thousands() {
        return thousands;
    }

    DecimalMark other() {
        return this == POINT ? COMMA : POINT;
    }
}
