# Prints a bumpy torus of about `triangles` triangles as an OBJ file: awk -v triangles=4000 -f torus.awk
BEGIN {
    turn = 8 * atan2(1, 1); minor = int(sqrt(triangles / 4) + 0.5); major = 2 * minor
    for (i = 0; i < major; i++) for (j = 0; j < minor; j++) {
        u = turn * i / major; v = turn * j / minor; r = 0.4 + 0.04 * sin(9 * u) * sin(5 * v)
        printf "v %.6f %.6f %.6f\n", (1 + r * cos(v)) * cos(u), (1 + r * cos(v)) * sin(u), r * sin(v)
    }
    for (i = 0; i < major; i++) for (j = 0; j < minor; j++) {
        here = i * minor + 1; there = (i + 1) % major * minor + 1; k = (j + 1) % minor
        printf "f %d %d %d\nf %d %d %d\n", here + j, there + j, there + k, here + j, there + k, here + k
    }
}
