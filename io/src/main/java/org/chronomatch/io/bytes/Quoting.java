package org.chronomatch.io.bytes;

import org.chronomatch.io.Dialect;

/**
 * How a cell of CSV holds a separator, a line break or a quote. Inside quotes, a doubled quote is always one.
 *
 * @param quote like {@code escape}, {@link Dialect#NONE} if there is none
 * @param escape inside quotes, makes text of a quote or of itself
 * @param afterSpaces whether a quote that follows spaces may open a cell of several lines
 * @param escapesAnywhere whether the escape does so outside them too, and there also of a separator, as databases write
 */
public record Quoting(char quote, char escape, boolean afterSpaces, boolean escapesAnywhere) {
    /** As in RFC 4180. */
    public static final Quoting STANDARD = new Quoting('"', Dialect.NONE, true, false);

    public static final Quoting NONE = new Quoting(Dialect.NONE, Dialect.NONE, true, false);

    public Quoting withBackslash() {
        return new Quoting(quote, '\\', afterSpaces, false);
    }

    public Quoting notAfterSpaces() {
        return new Quoting(quote, escape, false, escapesAnywhere);
    }
}
