package org.chronomatch.internal.function;

import static java.util.Objects.requireNonNull;

import inet.ipaddr.AddressStringParameters;
import inet.ipaddr.IPAddress;
import inet.ipaddr.IPAddressString;
import inet.ipaddr.IPAddressStringParameters;
import inet.ipaddr.ipv6.IPv6Address;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.chronomatch.text.Texts;
import org.chronomatch.value.Truth;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * Blocks of IPv4 and IPv6 addresses, in which an address is found by one search. It never looks a name up.
 *
 * <p>Flow logs test a dotted quad or two for every record, so those are read here, without allocating. Every other form
 * is left to the IPAddress library, which is loaded when the first comes.
 */
final class Subnets implements TextCode.Test {
    private static final int NO_ADDRESS = -1;
    private static final int PREFIX_BITS = 6;
    private static final int MAX_PREFIX_DIGITS = 3;

    /** The first address of each IPv4 block that lies in no other, in ascending order, and its last. */
    private final long[] firsts;

    private final long[] lasts;
    /** The same for IPv6. */
    private final NavigableMap<BigInteger, BigInteger> sixes = new TreeMap<>();

    /** @throws IllegalArgumentException if some text is no block */
    Subnets(Collection<String> blocks) {
        long[] quads = new long[blocks.size()];
        int count = 0;
        for (String block : blocks) {
            quads[count] = read(block);
            count += quads[count] == NO_ADDRESS ? 0 : 1;
        }
        // Blocks never overlap in part, and in this order each comes before those that it holds.
        Arrays.sort(quads, 0, count);
        long[] ends = new long[count];
        int kept = 0;
        for (int i = 0; i < count; i++) {
            long first = quads[i] >> PREFIX_BITS;
            if (kept == 0 || first > ends[kept - 1]) {
                ends[kept] = first | hostBits((int) quads[i] & ((1 << PREFIX_BITS) - 1));
                quads[kept++] = first;
            }
        }
        firsts = Arrays.copyOf(quads, kept);
        lasts = Arrays.copyOf(ends, kept);
    }

    static Code compile(List<Operand> operands) {
        Collection<String> blocks = operands.get(1).code() instanceof Code.OfSet list
                ? list.set()
                : Lists.itemsOf(requireNonNull(operands.get(1).constant())).stream()
                        .map(Value::text)
                        .toList();
        return TextCode.test(operands.get(0).code(), new Subnets(blocks));
    }

    /** Gives an IPv4 block as its first address with its prefix behind it. An IPv6 block is added to those. */
    private long read(String block) {
        int slash = block.indexOf('/');
        String address = slash < 0 ? block : block.substring(0, slash);
        boolean six = address.indexOf(':') >= 0;
        int width = six ? 128 : 32;
        int prefix = slash < 0 ? width : prefixOf(block.substring(slash + 1));
        if (prefix < 0 || prefix > width || (six ? !Sixes.isOne(address) : quad(address) == NO_ADDRESS)) {
            throw new IllegalArgumentException(
                    Texts.quote(block) + " is not a block of addresses; write one such as '10.0.0.0/8' or 'fe80::/10'");
        }
        return six ? Sixes.add(address, prefix, sixes) : quadBlock(quad(address), prefix);
    }

    private static int prefixOf(String digits) {
        boolean fits = !digits.isEmpty() && digits.length() <= MAX_PREFIX_DIGITS;
        for (int i = 0; i < digits.length() && fits; i++) {
            fits = digits.charAt(i) >= '0' && digits.charAt(i) <= '9';
        }
        return fits ? Integer.parseInt(digits) : -1;
    }

    private static long quadBlock(long address, int prefix) {
        return (address & ~hostBits(prefix)) << PREFIX_BITS | prefix;
    }

    private static long hostBits(int prefix) {
        return (1L << (32 - prefix)) - 1;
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
        int found = Arrays.binarySearch(firsts, quad);
        return found >= 0 || (~found > 0 && quad <= lasts[~found - 1]);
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

        static boolean isOne(String text) {
            return read(text) != null;
        }

        /** Adds a block to some that lie in no other, unless it is an IPv4 block after all: that it returns. */
        static long add(String text, int prefix, NavigableMap<BigInteger, BigInteger> blocks) {
            IPv6Address address = requireNonNull(read(text));
            if (address.isIPv4Mapped() && prefix >= MAPPED_PREFIX_BITS) {
                return quadBlock(address.getEmbeddedIPv4Address().longValue(), prefix - MAPPED_PREFIX_BITS);
            }
            IPAddress block = address.toPrefixBlock(prefix);
            Map.Entry<BigInteger, BigInteger> before = blocks.floorEntry(block.getValue());
            if (before == null || before.getValue().compareTo(block.getUpperValue()) < 0) {
                blocks.subMap(block.getValue(), true, block.getUpperValue(), true)
                        .clear();
                blocks.put(block.getValue(), block.getUpperValue());
            }
            return NO_ADDRESS;
        }

        static Truth test(Subnets blocks, String text) {
            IPv6Address address = read(text);
            if (address == null) {
                return Truth.UNKNOWN;
            }
            boolean mappedInside = address.isIPv4Mapped()
                    && blocks.hasQuad(address.getEmbeddedIPv4Address().longValue());
            Map.Entry<BigInteger, BigInteger> before = blocks.sixes.floorEntry(address.getValue());
            return Truth.of(mappedInside || (before != null && before.getValue().compareTo(address.getValue()) >= 0));
        }

        private static @Nullable IPv6Address read(String text) {
            IPAddress address = text.length() > MAX_LENGTH ? null : new IPAddressString(text, ONE_ADDRESS).getAddress();
            return address instanceof IPv6Address six ? six.removeZone() : null;
        }
    }
}
