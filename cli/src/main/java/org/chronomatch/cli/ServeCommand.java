package org.chronomatch.cli;

import org.chronomatch.server.ServeOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "serve", description = "Run as a service, over HTTP and Kafka, with durable state.")
final class ServeCommand implements Action {
    @Mixin
    ServeOptions options = new ServeOptions();

    @Override
    public int run(Console console) {
        options.serve(console::note);
        return Main.DONE;
    }
}
