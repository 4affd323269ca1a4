package org.gridless.api;

import java.util.List;

/** What a method returns. Immutable, and safe to share between threads. */
public interface Solution {
    /** What the user should know before relying on the result; usually empty. */
    List<String> warnings();
}
