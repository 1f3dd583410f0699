package org.chronomatch.internal.function;

import static java.util.Objects.requireNonNull;

import inet.ipaddr.AddressStringParameters;
import inet.ipaddr.IPAddress;
import inet.ipaddr.IPAddressString;
import inet.ipaddr.IPAddressStringParameters;
import inet.ipaddr.ipv6.IPv6Address;
import java.util.List;
import org.chronomatch.value.Truth;
import org.jspecify.annotations.Nullable;

/**
 * A block of IPv4 or IPv6 addresses. It never looks a name up.
 *
 * <p>Flow logs test a dotted quad or two for every record, so those are read here, without allocating. Every other form
 * is left to the IPAddress library, which is loaded when the first comes.
 */
final class Subnet implements TextCode.Test {
    private static final int NO_ADDRESS = -1;

    /** The IPv4 addresses in the block, as unsigned numbers. For an IPv6 block there may be none. */
    private final long first;

    private final long last;
    private final @Nullable IPAddress sixes;

    private Subnet(long first, long last, @Nullable IPAddress sixes) {
        this.first = first;
        this.last = last;
        this.sixes = sixes;
    }

    static Code compile(List<? extends Operand> operands) {
        return TextCode.test(
                operands.get(0).code(),
                parse(requireNonNull(operands.get(1).constant()).text()));
    }

    /** @throws IllegalArgumentException if the text is no block */
    static Subnet parse(String block) {
        int slash = block.indexOf('/');
        String address = slash < 0 ? block : block.substring(0, slash);
        boolean six = address.indexOf(':') >= 0;
        int width = six ? 128 : 32;
        String prefix = slash < 0 ? Integer.toString(width) : block.substring(slash + 1);
        Subnet subnet = null;
        if (prefix.matches("[0-9]{1,3}") && Integer.parseInt(prefix) <= width) {
            subnet = six
                    ? Sixes.block(address, Integer.parseInt(prefix))
                    : ofQuad(quad(address), Integer.parseInt(prefix));
        }
        if (subnet == null) {
            throw new IllegalArgumentException(
                    "'" + block + "' is not a block of addresses; write one such as '10.0.0.0/8' or 'fe80::/10'");
        }
        return subnet;
    }

    private static @Nullable Subnet ofQuad(long address, int prefixBits) {
        long hostBits = (1L << (32 - prefixBits)) - 1;
        return address == NO_ADDRESS ? null : new Subnet(address & ~hostBits, address | hostBits, null);
    }

    @Override
    public Truth apply(String text) {
        long quad = quad(text);
        if (quad != NO_ADDRESS) {
            return Truth.of(hasQuad(quad));
        }
        return text.indexOf(':') < 0 ? Truth.UNKNOWN : Sixes.test(this, text);
    }

    private boolean hasQuad(long quad) {
        return quad >= first && quad <= last;
    }

    /** Four decimal numbers with dots between, as one unsigned number. */
    private static long quad(String text) {
        long address = 0;
        int dots = 0;
        int part = 0;
        int digits = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '.' && digits > 0) {
                address = address << 8 | part;
                dots++;
                part = 0;
                digits = 0;
            } else if (c >= '0' && c <= '9' && digits < 3 && part * 10 + (c - '0') <= 255) {
                part = part * 10 + (c - '0');
                digits++;
            } else {
                return NO_ADDRESS;
            }
        }
        return dots == 3 && digits > 0 ? address << 8 | part : NO_ADDRESS;
    }

    /** All that needs the library. */
    private static final class Sixes {
        private static final int MAPPED_PREFIX_BITS = 96;
        private static final int MAX_LENGTH = 100;

        /** One address in a standard form, with or without a zone; no range, wildcard, mask or prefix. */
        private static final IPAddressStringParameters ONE_ADDRESS = new IPAddressStringParameters.Builder()
                .allowEmpty(false)
                .allowAll(false)
                .allowMask(false)
                .allowPrefix(false)
                .allowSingleSegment(false)
                .allowIPv4(false)
                .allow_inet_aton(false)
                .setRangeOptions(AddressStringParameters.RangeParameters.NO_RANGE)
                .toParams();

        static @Nullable Subnet block(String text, int prefixBits) {
            IPv6Address address = read(text);
            if (address == null) {
                return null;
            }
            if (address.isIPv4Mapped() && prefixBits >= MAPPED_PREFIX_BITS) {
                return ofQuad(address.getEmbeddedIPv4Address().longValue(), prefixBits - MAPPED_PREFIX_BITS);
            }
            return new Subnet(0, -1, address.toPrefixBlock(prefixBits));
        }

        static Truth test(Subnet block, String text) {
            IPv6Address address = read(text);
            if (address == null) {
                return Truth.UNKNOWN;
            }
            boolean mappedInside = address.isIPv4Mapped()
                    && block.hasQuad(address.getEmbeddedIPv4Address().longValue());
            return Truth.of(mappedInside || (block.sixes != null && block.sixes.contains(address)));
        }

        private static @Nullable IPv6Address read(String text) {
            IPAddress address = text.length() > MAX_LENGTH ? null : new IPAddressString(text, ONE_ADDRESS).getAddress();
            return address instanceof IPv6Address six ? six.removeZone() : null;
        }
    }
}
