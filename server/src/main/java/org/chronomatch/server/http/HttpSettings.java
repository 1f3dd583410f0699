package org.chronomatch.server.http;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.stream.Stream;
import org.chronomatch.io.InputException;
import org.chronomatch.text.Texts;

/** Where the service listens, and the tokens that it takes. */
public final class HttpSettings {
    final String host;
    final int port;
    final Tokens tokens;

    public HttpSettings(String host, int port, Tokens tokens) {
        if (port < 0 || port > 0xFFFF) {
            throw new InputException("--port", "a port is from 1 to 65535, or 0 for any that is free");
        }

        if (tokens.isEmpty() && !isLoopback(host)) {
            throw new InputException(
                    "--host " + host,
                    "others could reach the service there, so it needs a token; put one in a file and give --token-file FILE, or set CHRONOMATCH_TOKEN");
        }
        this.host = host;
        this.port = port;
        this.tokens = tokens;
    }

    private static boolean isLoopback(String host) {
        try {
            return Stream.of(InetAddress.getAllByName(host)).allMatch(InetAddress::isLoopbackAddress);
        } catch (UnknownHostException e) {
            throw new InputException("--host", Texts.quote(host) + " is unknown; give an address of this machine");
        }
    }
}
