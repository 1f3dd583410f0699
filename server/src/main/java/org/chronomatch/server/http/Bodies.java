package org.chronomatch.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.chronomatch.server.request.Refusal;

/** Reads request bodies within one budget of memory. A client is charged for what it has sent, so a stalled one holds little. */
final class Bodies {
    static final int MAX_BATCH_MIB = 64;

    private static final int MIB = 1 << 20;

    private final Semaphore room = new Semaphore(4 * MAX_BATCH_MIB * MIB);

    <T> T use(Context request, int maxMib, Function<byte[], T> user) {
        Refusal tooLarge =
                new Refusal(413, "the request is past the limit of " + maxMib + " MiB; send it in smaller parts");
        if (request.req().getContentLengthLong() > (long) maxMib * MIB) {
            throw tooLarge;
        }
        if (!Objects.requireNonNullElse(request.header("Content-Encoding"), "identity")
                .equals("identity")) {
            throw new Refusal(415, "the body is compressed; send it as it is");
        }
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        try {
            InputStream in = request.req().getInputStream();
            byte[] chunk = new byte[1 << 15];
            for (int read; (read = in.read(chunk)) >= 0; ) {
                if (body.size() + read > maxMib * MIB) {
                    throw tooLarge;
                }
                if (!room.tryAcquire(read)) {
                    throw new Refusal(429, "too much is waiting to be taken; slow down and try again");
                }
                body.write(chunk, 0, read);
            }
            return user.apply(body.toByteArray());
        } catch (IOException e) {
            throw new Refusal(400, "the body was cut off, and nothing was taken; send it again");
        } finally {
            room.release(body.size());
        }
    }

    /** A body of up to a mebibyte. */
    String text(Context request) {
        return use(request, 1, body -> new String(body, UTF_8));
    }
}
