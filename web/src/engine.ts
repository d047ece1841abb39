// Runs mutilde.wasm, in a browser or under node. `wasm/front.cpp` is the other side.
import { ConsoleStdout, File, OpenFile, WASI } from "@bjorn3/browser_wasi_shim";

export type Answer = string | Uint8Array | void;
export type Question = "read" | "write" | "draw" | "identify" | "solve" | "line" | Report;
export type Report = "text" | "json" | "messages" | "start" | "finish" | "progress";

/** Answers the program. To throw is to say that it cannot, and why. */
export type Host = (question: Question, first: string, second: Uint8Array) => Answer;

interface Exports {
  memory: WebAssembly.Memory;
  __indirect_function_table: WebAssembly.Table;
  reserve_request(size: number): number;
  perform_request(): number;
}

/** JavaScript Promise Integration, with which a call can go on in a fresh stack of the engine's. */
interface StackSwitching {
  Suspending?: new (call: (...numbers: number[]) => Promise<void>) => WebAssembly.ImportValue;
  promising(call: unknown): (...numbers: number[]) => Promise<number>;
}
const switching = WebAssembly as unknown as StackSwitching;

/** After this, the engine is of no further use. */
export class Crash extends Error {}

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export class Engine {
  private exports!: Exports;
  private host: Host = () => undefined;
  private pending: Uint8Array = new Uint8Array();

  static async of(module: WebAssembly.Module): Promise<Engine> {
    const engine = new Engine();
    const silent = (): ConsoleStdout => new ConsoleStdout(() => undefined);
    const wasi = new WASI([], [], [new OpenFile(new File([])), silent(), silent()], { debug: false });
    const instance = await WebAssembly.instantiate(module, {
      wasi_snapshot_preview1: wasi.wasiImport,
      env: engine.imports(),
    });
    engine.exports = instance.exports as unknown as Exports;
    wasi.initialize({ exports: { ...instance.exports, memory: engine.exports.memory } });
    return engine;
  }

  /** Returns the exit code. One request must end before the next begins. */
  async perform(words: string[], host: Host): Promise<number> {
    const request = encoder.encode(words.map((word) => word.replaceAll("\0", "\ufffd") + "\0").join(""));
    this.host = host;
    try {
      this.bytes(this.exports.reserve_request(request.length), request.length).set(request);
      return await (switching.Suspending
        ? switching.promising(this.exports.perform_request)()
        : this.exports.perform_request());
    } catch (cause) {
      const overflows = cause instanceof Error && /stack|recursion/i.test(cause.message);
      throw new Crash(
        overflows
          ? "the term is nested too deeply for this JavaScript engine; the native program has no such limit"
          : "the work is too large for WebAssembly; the native program may manage it",
        { cause },
      );
    }
  }

  private bytes(address: number, size: number): Uint8Array {
    return new Uint8Array(this.exports.memory.buffer, address >>> 0, size >>> 0);
  }

  private imports(): WebAssembly.ModuleImports {
    const callee = (index: number): ((argument: number) => void) =>
      this.exports.__indirect_function_table.get(index);
    return {
      host_ask: (...at: number[]): number => {
        const [question, first, second] = [0, 2, 4].map((word) => this.bytes(at[word], at[word + 1]));
        try {
          const answer = this.host(decoder.decode(question) as Question, decoder.decode(first), second) ?? "";
          this.pending = typeof answer === "string" ? encoder.encode(answer) : answer;
          return this.pending.length;
        } catch (failure) {
          this.pending = encoder.encode(failure instanceof Error ? failure.message : String(failure));
          return -1 - this.pending.length;
        }
      },
      host_take: (address: number): void => this.bytes(address, this.pending.length).set(this.pending),
      host_on_fresh_stack: switching.Suspending
        ? new switching.Suspending(async (index, argument) => {
            await undefined; // The engine's stack is left before the next is entered.
            await switching.promising(callee(index))(argument);
          })
        : (index: number, argument: number): void => callee(index)(argument),
    };
  }
}
