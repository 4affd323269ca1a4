package org.gridless.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.name.Named;
import com.google.inject.name.Names;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.gridless.api.Choice;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.spi.Part;
import org.gridless.spi.Plugin;
import org.junit.jupiter.api.Test;

/** Gridless in an injector that an application made. */
class GridlessModuleTest {
    @Part(name = "local", doc = "Takes a service of the application.")
    @SuppressWarnings("UnnecessaryQualifier") // the binder reads it
    record Local(@Named("region") String region) implements EchoPlugin.Flavor {}

    @Part(name = "handing-over", doc = "Gives a task to the host.")
    record HandingOver() implements Method<EchoPlugin.Question, EchoPlugin.Answer> {
        @Override
        public EchoPlugin.Answer solve(EchoPlugin.Question question, Run run) {
            run.executor().execute(() -> {});
            return new EchoPlugin.Answer("done", List.of());
        }
    }

    private static final class Own extends Plugin {
        @Override
        protected void configure() {
            add(EchoPlugin.Flavor.class, Local.class);
            addMethod("echo", HandingOver.class);
        }
    }

    @Test
    void partsTakeTheServicesAndTheExecutorOfTheApplication() {
        AtomicInteger tasks = new AtomicInteger();
        Injector injector = Guice.createInjector(
                GridlessModule.of(List.of(new EchoPlugin())).withExecutor(Key.get(Executor.class)),
                new Own(),
                binder -> {
                    binder.requireExplicitBindings();
                    binder.bindConstant().annotatedWith(Names.named("region")).to("north");
                    binder.bind(Executor.class).toInstance(task -> tasks.incrementAndGet());
                });
        Gridless gridless = injector.getInstance(Gridless.class);

        assertThat(gridless).isSameAs(injector.getInstance(Gridless.class));
        assertThat(gridless.solve(new EchoPlugin.Question(1), Choice.defaults().with("flavor", "local"))
                        .text())
                .contains("north", "wired");
        assertThat(gridless.solve(new EchoPlugin.Question(1), "handing-over").text())
                .isEqualTo("done");
        assertThat(tasks).hasValue(1);
    }

    @Test
    void aPluginMayBeBothDiscoveredAndInstalled() {
        Injector injector = Guice.createInjector(GridlessModule.of(List.of(new EchoPlugin())), new EchoPlugin());

        assertThat(injector.getInstance(Gridless.class).catalog())
                .extracting(Description::name)
                .containsOnlyOnce("echo");
    }
}
