#include "../common/workload.h"
#include <cmath>
#include <vector>

struct Body {
  double x, y, z, vx, vy, vz, mass;
};

void advance(std::vector<Body>& bodies, double step) {
  for (size_t i = 0; i < bodies.size(); i++) {
    for (size_t j = i + 1; j < bodies.size(); j++) {
      Body &a = bodies[i], &b = bodies[j];
      const double dx = a.x - b.x, dy = a.y - b.y, dz = a.z - b.z;
      const double square = dx * dx + dy * dy + dz * dz + 0.01;
      const double pull = step / (square * std::sqrt(square));
      a.vx -= dx * b.mass * pull;
      a.vy -= dy * b.mass * pull;
      a.vz -= dz * b.mass * pull;
      b.vx += dx * a.mass * pull;
      b.vy += dy * a.mass * pull;
      b.vz += dz * a.mass * pull;
    }
  }
  for (Body& body : bodies) {
    body.x += step * body.vx;
    body.y += step * body.vy;
    body.z += step * body.vz;
  }
}

int main(int, char** argv) {
  Workload random;
  std::vector<Body> bodies(64);
  for (Body& body : bodies) {
    body.x = random.below(100);
    body.y = random.below(100);
    body.z = random.below(100);
    body.mass = 1 + random.below(10);
  }
  for (int steps = atoi(argv[1]); steps > 0; steps--) advance(bodies, 0.01);
  printf("%lld\n", static_cast<long long>(bodies[0].x * 1e9));
}
