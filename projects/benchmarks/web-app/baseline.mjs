// The routes of Main.ai on Node's own http server, without a framework.
import { createServer } from "node:http";

function answer(response, status, content) {
  const body = JSON.stringify(content);
  response.writeHead(status, { "Content-Type": "application/json", "Content-Length": Buffer.byteLength(body) });
  response.end(body);
}

function bill({ customer, items }) {
  let total = 0;
  for (const { count, price } of items) total += count * price;
  return { customer, total };
}

const server = createServer((request, response) => {
  const user = request.method === "GET" && /^\/users\/(\d+)$/.exec(request.url);
  if (user) {
    const id = Number(user[1]);
    answer(response, 200, { id, name: `User ${id}`, isActive: id % 2 === 0, roles: ["reader", "writer"] });
  } else if (request.method === "POST" && request.url === "/orders") {
    const chunks = [];
    request.on("data", (chunk) => chunks.push(chunk));
    request.on("end", () => answer(response, 201, bill(JSON.parse(Buffer.concat(chunks)))));
  } else {
    response.writeHead(404).end();
  }
});
server.listen(0, "127.0.0.1", () => console.log(`http://127.0.0.1:${server.address().port}/`));
