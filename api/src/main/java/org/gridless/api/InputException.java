package org.gridless.api;

/** The input is wrong. The message reads {@code FILE:LINE: KEY: cause}, less the pieces that are unknown. */
public final class InputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private final String place;
    private final String key;
    private final String reason;

    /**
     * States a mistake.
     *
     * @param key its path as in a problem file, such as {@code domain.box.1}; empty if there is none
     */
    public InputException(String key, String reason) {
        this("", key, reason);
    }

    private InputException(String place, String key, String reason) {
        super((place.isEmpty() ? "" : place + ": ") + (key.isEmpty() ? "" : key + ": ") + reason);
        this.place = place;
        this.key = key;
        this.reason = reason;
    }

    /** Throws a mistake unless a condition holds. State the condition so that NaN fails it: {@code radius > 0}. */
    public static void require(boolean holds, String key, String reason) {
        if (!holds) {
            throw new InputException(key, reason);
        }
    }

    /** The same mistake at a place such as {@code beam.yaml:7}, unless it has a place already. */
    public InputException at(String where) {
        return place.isEmpty() ? new InputException(where, key, reason) : this;
    }

    /** The same mistake with its key put under a parent key, unless it has a place already. */
    public InputException under(String parent) {
        if (!place.isEmpty() || parent.isEmpty()) {
            return this;
        }
        return new InputException(key.isEmpty() ? parent : parent + "." + key, reason);
    }

    /** The path of the offending key; empty if there is none. */
    public String key() {
        return key;
    }

    /** What is wrong, without the place and the key. */
    public String reason() {
        return reason;
    }
}
