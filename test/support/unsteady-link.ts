import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { onTestFinished } from "vitest";

export interface Message {
  /** Counts the connections from 0, in the order in which they were made. */
  connection: number;
  isReply: boolean;
  text: string;
}

/** A way to a Redis on loopback. The first message that `cutsAt` picks is lost, and every open connection with it. */
export async function unsteadyLink(url: string, cutsAt: (message: Message) => boolean) {
  const sockets = new Set<Socket>();
  const link = { url: "", wasCut: false };
  let connections = 0;

  function cut(): void {
    for (const socket of sockets) socket.destroy();
  }

  function relay(from: Socket, to: Socket, connection: number, isReply: boolean): void {
    sockets.add(from.setNoDelay());
    from.on("error", () => {}).on("close", () => to.destroy());
    from.on("data", (bytes) => {
      if (link.wasCut || !cutsAt({ connection, isReply, text: bytes.toString("latin1") })) return void to.write(bytes);
      link.wasCut = true;
      cut();
    });
  }

  const server = createServer((client) => {
    const redis = connect(Number(new URL(url).port), "127.0.0.1");
    relay(client, redis, connections, false);
    relay(redis, client, connections++, true);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => {
    server.close();
    cut();
  });
  link.url = `redis://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return link;
}
