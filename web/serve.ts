// ./dev serve [PORT]
import { serve } from "./server";

try {
  console.log(`The playground is at ${(await serve(Number(process.argv[2] ?? 8000))).address}`);
} catch (error) {
  console.error(`cannot serve the page: ${(error as Error).message}; ./dev serve PORT takes another port`);
  process.exitCode = 2;
}
