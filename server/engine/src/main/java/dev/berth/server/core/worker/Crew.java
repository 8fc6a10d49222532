package dev.berth.server.core.worker;

import dev.berth.config.logs.Severity;
import dev.berth.config.model.Origin;
import dev.berth.server.ground.log.Note;
import dev.berth.server.ground.process.Backoff;
import dev.berth.server.ground.vhost.VirtualHost;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.Collectors;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.util.NanoTime;
import org.jspecify.annotations.Nullable;

/** The processes of one recipe, and the requests that wait for them. Its lock guards what it counts in each {@link Worker}. */
final class Crew {
    /** Hears once, under no lock. */
    interface Caller {
        void take(Worker worker);

        void refused(int status, String cause);
    }

    private record Waiting(Caller caller, long since) {}

    private static final int MOST_WAITING = 1000;
    /** A request waits out a pause that is no longer than this. */
    private static final long SHORT_PAUSE_MILLIS = 1000;
    /** A burst of quick requests should not start a process for each. */
    private static final long BETWEEN_STARTS_MILLIS = 150;
    /** A program that nobody has asked for so long is not started again until somebody does. */
    private static final long WANTED_SECONDS = 600;

    private final Workers all;
    private final Recipe recipe;
    private final Limits limits;
    private final VirtualHost site;
    private final List<Worker> workers = new ArrayList<>();
    private final Deque<Waiting> queue = new ArrayDeque<>();
    private final Backoff backoff = new Backoff();
    private final Pace pace = new Pace(4 * Runtime.getRuntime().availableProcessors());
    private boolean awaitsPace;
    private long lastWanted = NanoTime.now();
    private int restarts;
    private String lastEnding = "";
    private boolean retired;

    /** What its processes print goes to that site's error log. */
    Crew(Workers all, Recipe recipe, VirtualHost site) {
        this.all = all;
        this.recipe = recipe;
        this.limits = recipe.limits();
        this.site = site;
    }

    Recipe recipe() {
        return recipe;
    }

    /** False if it takes no more requests. */
    boolean enqueue(Caller caller) {
        Worker free;
        String refusal = null;
        synchronized (this) {
            if (retired) {
                return false;
            }
            lastWanted = NanoTime.now();
            free = queue.isEmpty() && pace.allowsAnother(lastWanted) ? claim() : null;
            if (free == null && queue.size() >= MOST_WAITING) {
                refusal = "too many requests are waiting for it";
            } else if (free == null && isResting()) {
                refusal = "it keeps ending, and last " + lastEnding;
            } else if (free == null) {
                queue.add(new Waiting(caller, lastWanted));
                advance();
            }
        }
        if (free != null) {
            caller.take(free);
        } else if (refusal != null) {
            caller.refused(HttpStatus.SERVICE_UNAVAILABLE_503, refusal);
        }
        return true;
    }

    synchronized void preload() {
        if (workers.isEmpty() && !retired) {
            hire();
        }
    }

    /** After an answer, this thread goes on to the next request. After a failure it does not, as failures could then nest. */
    void release(Worker worker, boolean answered) {
        Runnable next;
        synchronized (this) {
            worker.busy.decrementAndGet();
            pace.end();
            worker.lastUsed = NanoTime.now();
            worker.answered += answered ? 1 : 0;
            if (worker.busy.get() == 0 && limits.requestsInAll() > 0 && worker.answered >= limits.requestsInAll()) {
                worker.dismiss();
            }
            next = answered && !queue.isEmpty() && pace.allowsAnother(worker.lastUsed) ? claimForFirst() : null;
            advance();
        }
        if (next != null) {
            next.run();
        }
    }

    /** Lets each process finish its requests and end. */
    synchronized void retire() {
        retired = true;
        advance();
    }

    /** Ends a process, unless it has found work meanwhile. */
    synchronized void spare(Worker worker) {
        if (worker.busy.get() == 0) {
            worker.dismiss();
        }
    }

    /** Called by each process's thread, at least once a second. */
    synchronized void review(Worker worker) {
        long unused = NanoTime.secondsSince(worker.lastUsed);
        boolean spent = passes(unused, limits.idle()) || passes(NanoTime.secondsSince(worker.born), limits.lifetime());
        if (worker.busy.get() > 0 && passes(unused, limits.busy())) {
            worker.dismiss();
        } else if (worker.busy.get() == 0
                && spent
                && workers.stream().filter(Worker::isReady).count() > limits.least()) {
            worker.dismiss();
        }
        advance();
    }

    /** Takes how it ended, or null if it was asked to. */
    synchronized void ended(Worker worker, @Nullable String ending, boolean failure) {
        workers.remove(worker);
        if (ending != null && failure) {
            lastEnding = ending;
            backoff.ended(worker.answered > 0 || NanoTime.secondsSince(worker.born) > 10);
            if (!worker.hasRun()) {
                refuseAll(HttpStatus.INTERNAL_SERVER_ERROR_500, "it " + ending);
            }
            if (workers.isEmpty() && !retired && NanoTime.secondsSince(lastWanted) < WANTED_SECONDS) {
                restarts++;
                hire();
            }
        }
        advance();
        if (workers.isEmpty() && queue.isEmpty()) {
            retired = true;
            all.forget(this);
        }
    }

    synchronized long pauseMillis() {
        return backoff.millisLeft();
    }

    synchronized boolean hasWaiting() {
        return !queue.isEmpty();
    }

    void log(Severity severity, String message) {
        all.platform()
                .logs()
                .write(site, new Note(severity, recipe.module(), Origin.DEFAULT, recipe.name() + ": " + message));
    }

    synchronized String describe() {
        String pids = workers.stream()
                .filter(Worker::isReady)
                .map(worker -> " " + worker.pid())
                .collect(Collectors.joining());
        return recipe.module() + " " + recipe.name() + ": " + (pids.isEmpty() ? "starting" : "process" + pids)
                + "; " + workers.stream().mapToInt(worker -> worker.busy.get()).sum() + " busy, " + queue.size()
                + " waiting"
                + (restarts == 0 ? "" : "; restarts: " + restarts + ", and it last " + lastEnding);
    }

    /** Gives waiting requests to free processes, and starts or ends processes as the queue calls for. */
    private void advance() {
        while (!queue.isEmpty()) {
            if (!pace.allowsAnother(NanoTime.now())) {
                awaitPace();
                return;
            }
            Runnable served = claimForFirst();
            if (served != null) {
                tell(served);
            } else if (isResting() || NanoTime.secondsSince(queue.element().since()) >= limits.queue()) {
                Caller caller = queue.remove().caller();
                tell(() -> caller.refused(HttpStatus.SERVICE_UNAVAILABLE_503, "no process came free in time"));
            } else {
                if (needsAnother()) {
                    hire();
                }
                return;
            }
        }
        if (retired) {
            workers.forEach(this::spare);
        }
    }

    private void awaitPace() {
        if (!awaitsPace) {
            awaitsPace = true;
            all.platform().server().getScheduler().schedule(this::resume, Pace.YOUTH);
        }
    }

    private synchronized void resume() {
        awaitsPace = false;
        advance();
    }

    /** Takes the first request off the queue if a process is free, and returns what gives it that process. */
    private @Nullable Runnable claimForFirst() {
        Worker free = claim();
        if (free == null) {
            return null;
        }
        Caller caller = queue.remove().caller();
        return () -> caller.take(free);
    }

    private @Nullable Worker claim() {
        for (Worker worker : workers) {
            if (worker.isReady() && worker.busy.get() < limits.requestsAtOnce()) {
                worker.busy.incrementAndGet();
                worker.lastUsed = NanoTime.now();
                pace.begin(worker.lastUsed);
                return worker;
            }
        }
        return null;
    }

    private boolean needsAnother() {
        List<Worker> staying =
                workers.stream().filter(worker -> !worker.isDismissed()).toList();
        return staying.size() < Math.max(1, limits.most())
                && staying.stream()
                        .allMatch(worker ->
                                worker.isReady() && NanoTime.millisSince(worker.born) >= BETWEEN_STARTS_MILLIS);
    }

    private boolean isResting() {
        return backoff.millisLeft() > SHORT_PAUSE_MILLIS && workers.stream().noneMatch(Worker::isReady);
    }

    private void hire() {
        if (all.isRunning()) {
            Worker worker = new Worker(all, this);
            workers.add(worker);
            worker.start();
        } else {
            refuseAll(HttpStatus.SERVICE_UNAVAILABLE_503, "the server is stopping");
        }
    }

    private void refuseAll(int status, String cause) {
        while (!queue.isEmpty()) {
            Caller caller = queue.remove().caller();
            tell(() -> caller.refused(status, cause));
        }
    }

    private void tell(Runnable news) {
        try {
            all.platform().server().getThreadPool().execute(news);
        } catch (RejectedExecutionException stopped) {
            // The request's connection has been closed too.
        }
    }

    private static boolean passes(long seconds, long limit) {
        return limit > 0 && seconds >= limit;
    }
}
