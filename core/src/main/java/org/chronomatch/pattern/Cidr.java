package org.chronomatch.pattern;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Tests whether text is an IPv4 or IPv6 address within a block. It never looks a name up. */
final class Cidr implements Predicate<String> {
    private final byte[] network;
    private final int prefixBits;

    Cidr(String block) {
        int slash = block.indexOf('/');
        byte[] address = parse(slash < 0 ? block : block.substring(0, slash));
        int bits = address == null ? -1 : slash < 0 ? address.length * 8 : number(block.substring(slash + 1), 10, 3);
        if (address == null || bits < 0 || bits > address.length * 8) {
            throw new PatternException(
                    "'" + block + "' is not a block of addresses; write one such as '10.0.0.0/8' or 'fe80::/10'");
        }
        network = address;
        prefixBits = bits;
    }

    @Override
    public boolean test(String text) {
        byte[] address = parse(text);
        if (address == null || address.length != network.length) {
            return false;
        }
        int whole = prefixBits / 8;
        int rest = prefixBits % 8;
        return Arrays.equals(address, 0, whole, network, 0, whole)
                && (rest == 0 || ((address[whole] ^ network[whole]) & 0xFF) >> (8 - rest) == 0);
    }

    private static byte @Nullable [] parse(String text) {
        return text.indexOf(':') < 0 ? parseV4(text) : parseV6(text);
    }

    private static byte @Nullable [] parseV4(String text) {
        String[] parts = text.split("\\.", -1);
        if (parts.length != 4) {
            return null;
        }
        byte[] address = new byte[4];
        for (int i = 0; i < 4; i++) {
            int value = number(parts[i], 10, 3);
            if (value < 0 || value > 255) {
                return null;
            }
            address[i] = (byte) value;
        }
        return address;
    }

    private static byte @Nullable [] parseV6(String text) {
        int gap = text.indexOf("::");
        byte[] head = parseGroups(gap < 0 ? text : text.substring(0, gap));
        byte[] tail = parseGroups(gap < 0 ? "" : text.substring(gap + 2));
        if (head == null || tail == null || (gap < 0 ? head.length != 16 : head.length + tail.length > 14)) {
            return null;
        }
        byte[] address = Arrays.copyOf(head, 16);
        System.arraycopy(tail, 0, address, 16 - tail.length, tail.length);
        return address;
    }

    private static byte @Nullable [] parseGroups(String text) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (String group : text.isEmpty() ? new String[0] : text.split(":", -1)) {
            int value = number(group, 16, 4);
            byte[] part = value < 0 ? parseV4(group) : new byte[] {(byte) (value >> 8), (byte) value};
            if (part == null) {
                return null;
            }
            bytes.writeBytes(part);
        }
        return bytes.toByteArray();
    }

    /** The value of the digits, or -1. */
    private static int number(String digits, int radix, int maxLength) {
        if (digits.isEmpty() || digits.length() > maxLength) {
            return -1;
        }
        int value = 0;
        for (int i = 0; i < digits.length(); i++) {
            int digit = Character.digit(digits.charAt(i), radix);
            if (digit < 0) {
                return -1;
            }
            value = value * radix + digit;
        }
        return value;
    }
}
