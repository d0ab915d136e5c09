import type { FactName, Facts } from '../model/facts.ts';
import type { Task, Tasks } from './tasks.ts';

/** It reads the records afresh, so it may run twice, late, or for a write that never happened. */
type Listener<Context, Name extends FactName> = (context: Context, fact: Facts[Name]) => Promise<unknown>;

/** Who hears each fact, in order. */
export type Listeners<Context> = {
  [Name in FactName]: {
    /** Before the answer, for what the member's next page must show. */
    atOnce?: Listener<Context, Name>[];
    /** In a job. After a crash only the job runs, so these must also do all that `atOnce` does. */
    inJob?: Listener<Context, Name>[];
  };
};

interface Route<Fact> {
  task: Task<Fact>;
  added: ((fact: Fact) => Promise<void>)[];
  state<Result>(fact: Fact, write: () => Promise<Result>): Promise<Result>;
}

/** Carries facts from the writes that state them to their listeners, through the outbox. */
export class FactBus {
  private readonly routes = new Map<FactName, unknown>();

  constructor(private readonly tasks: Tasks) {}

  listen<Context>(context: Context, listeners: Listeners<Context>): void {
    for (const name of Object.keys(listeners) as FactName[])
      this.routes.set(name, this.connect(context, name, listeners[name]));
  }

  /** Adds a listener after the others, in this process only. */
  addListener<Name extends FactName>(name: Name, listener: (fact: Facts[Name]) => Promise<void>): void {
    this.routeOf(name).added.push(listener);
  }

  /** Makes the write and states its fact. The listeners hear of it even if the process dies in between. */
  state<Name extends FactName, Result>(
    name: Name,
    fact: Facts[Name],
    write: () => Promise<Result>,
  ): Promise<Result> {
    return this.routeOf(name).state(fact, write);
  }

  /** Runs the listeners here, as part of work that is repeated if it fails. */
  now<Name extends FactName>(name: Name, fact: Facts[Name]): Promise<void> {
    return this.routeOf(name).task.now(fact);
  }

  /** Leaves the listeners to a job. */
  enqueue<Name extends FactName>(name: Name, fact: Facts[Name]): Promise<void> {
    return this.routeOf(name).task.enqueue(fact);
  }

  private connect<Context, Name extends FactName>(
    context: Context,
    name: Name,
    { atOnce = [], inJob }: Listeners<Context>[Name],
  ): Route<Facts[Name]> {
    async function tell(listeners: Listener<Context, Name>[], fact: Facts[Name]): Promise<void> {
      for (const listener of listeners) await listener(context, fact);
    }
    const added: Route<Facts[Name]>['added'] = [];
    const task = this.tasks.define<Facts[Name]>(name, async (fact) => {
      await tell(inJob ?? atOnce, fact);
      for (const listener of added) await listener(fact);
    });
    if (!inJob) return { task, added, state: task.rightAfter };
    return {
      task,
      added,
      state: (fact, write) =>
        task.after(fact, async () => {
          const result = await write();
          await tell(atOnce, fact);
          return result;
        }),
    };
  }

  private routeOf<Name extends FactName>(name: Name): Route<Facts[Name]> {
    return this.routes.get(name) as Route<Facts[Name]>;
  }
}
