package org.gridless.quantum.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gridless.api.InputException;
import org.gridless.spi.Spelling;

/**
 * A product of Pauli matrices on different sites.
 *
 * @param flips the bits of its X and Y
 * @param signs the bits of its Z and Y
 */
record PauliString(long flips, long signs) {
    private static final Pattern FACTOR = Pattern.compile("[\\s*]*([XYZxyz])([0-9]{1,9})\\s*");

    /** One matrix; the axes are 0, 1 and 2. */
    static PauliString of(int axis, int site, int spins) {
        long bit = 1L << (spins - site);
        return new PauliString(axis == 2 ? 0 : bit, axis == 0 ? 0 : bit);
    }

    static PauliString parse(String text, int spins, String key) {
        Matcher matcher = FACTOR.matcher(text);
        PauliString string = new PauliString(0, 0);
        List<Integer> sites = new ArrayList<>();
        int at = 0;
        do {
            if (!matcher.region(at, text.length()).lookingAt()) {
                throw new InputException(key, Spelling.quote(text) + " is not a Pauli string such as X1 Y2 Z3");
            }
            int site = Integer.parseInt(matcher.group(2));
            sites.add(site);
            requireSites(sites, spins, key, Spelling.quote(text));
            string = string.and(of(Character.toUpperCase(matcher.group(1).charAt(0)) - 'X', site, spins));
            at = matcher.end();
        } while (at < text.length());
        return string;
    }

    /** Refuses sites that do not exist or stand twice in what is shown. */
    static void requireSites(List<Integer> sites, int spins, String key, String shown) {
        Set<Integer> seen = new HashSet<>();
        for (int site : sites) {
            if (site < 1 || site > spins) {
                throw new InputException(key, "site " + site + " of " + shown + " is outside 1 to " + spins);
            }
            if (!seen.add(site)) {
                throw new InputException(key, "site " + site + " stands twice in " + shown);
            }
        }
    }

    /** The product with a string on other sites. */
    PauliString and(PauliString other) {
        return new PauliString(flips | other.flips, signs | other.signs);
    }
}
