package org.chronomatch.frontend.options;

import picocli.CommandLine.Option;

/** {@code --expirations}. */
public final class ExpirationsOption {
    @Option(names = "--expirations", description = "Give expire events too.")
    boolean expirations;

    public boolean isOn() {
        return expirations;
    }
}
