package org.gridless.runtime;

/** A plugin's own code failed. The message names the plugin and its jar, and the cause is what it threw. */
public final class PluginException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** A failure with its cause. */
    public PluginException(String message, Throwable cause) {
        super(message, cause);
    }
}
