package org.gridless.openblas;

import com.google.auto.service.AutoService;
import java.util.Optional;
import org.gridless.numerics.dense.Factorizations;

/** Offers OpenBLAS where its native library loads, unless the property {@code gridless.openblas} is {@code off}. */
@AutoService(Factorizations.Provider.class)
public final class OpenBlasProvider implements Factorizations.Provider {
    @Override
    public Optional<Factorizations> factorizations() {
        return "off".equals(System.getProperty("gridless.openblas")) ? Optional.empty() : Library.LOADED;
    }

    /** Loads the library once, when the first large matrix comes. */
    private static final class Library {
        static final Optional<Factorizations> LOADED = load();

        private static Optional<Factorizations> load() {
            try {
                return Optional.of(new Lapack());
            } catch (LinkageError otherPlatform) {
                return Optional.empty();
            }
        }
    }
}
