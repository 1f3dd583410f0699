package org.chronomatch.frontend.options;

import picocli.CommandLine.Option;

/** {@code --skip-bad}. */
public final class SkipBadOption {
    @Option(names = "--skip-bad", description = "Go on past bad records, and count them.")
    boolean skipBad;

    public boolean isOn() {
        return skipBad;
    }
}
