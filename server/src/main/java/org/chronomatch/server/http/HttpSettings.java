package org.chronomatch.server.http;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.stream.Stream;
import org.chronomatch.io.InputException;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/** Where the service listens, and the bearer token that it asks for, which is never shown. */
public final class HttpSettings {
    final String host;
    final int port;
    final @Nullable String token;

    public HttpSettings(String host, int port, @Nullable String token) {
        if (port < 0 || port > 0xFFFF) {
            throw new InputException("--port", "a port is from 1 to 65535, or 0 for any that is free");
        }
        if (token != null && token.isBlank()) {
            throw new InputException("--token-file", "the token is empty; make one, as with: openssl rand -hex 32");
        }
        if (token == null && !isLoopback(host)) {
            throw new InputException(
                    "--host " + host,
                    "others could reach the service there, so it needs a token; put one in a file and give --token-file FILE, or set CHRONOMATCH_TOKEN");
        }
        this.host = host;
        this.port = port;
        this.token = token;
    }

    private static boolean isLoopback(String host) {
        try {
            return Stream.of(InetAddress.getAllByName(host)).allMatch(InetAddress::isLoopbackAddress);
        } catch (UnknownHostException e) {
            throw new InputException("--host", Texts.quote(host) + " is unknown; give an address of this machine");
        }
    }
}
