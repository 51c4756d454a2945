# Prints a bumpy torus of about `triangles` triangles as an OBJ file: awk -v triangles=4000 -f torus.awk
# With `-v library=NAME.mtl` it has normals and texture coordinates, and uses that library's material `skin`.
function corner(i, j, vertex) {
    vertex = i % major * minor + j % minor + 1
    return library ? vertex "/" (i * (minor + 1) + j + 1) "/" vertex : vertex
}
BEGIN {
    turn = 8 * atan2(1, 1); minor = int(sqrt(triangles / 4) + 0.5); major = 2 * minor
    if (library) printf "mtllib %s\nusemtl skin\n", library
    for (i = 0; i < major; i++) for (j = 0; j < minor; j++) {
        u = turn * i / major; v = turn * j / minor; r = 0.4 + 0.04 * sin(9 * u) * sin(5 * v)
        printf "v %.6f %.6f %.6f\n", (1 + r * cos(v)) * cos(u), (1 + r * cos(v)) * sin(u), r * sin(v)
        if (library) printf "vn %.4f %.4f %.4f\n", cos(v) * cos(u), cos(v) * sin(u), sin(v)
    }
    for (i = 0; library && i <= major; i++) for (j = 0; j <= minor; j++) printf "vt %.6f %.6f\n", i / major, j / minor
    for (i = 0; i < major; i++) for (j = 0; j < minor; j++) {
        print "f", corner(i, j), corner(i + 1, j), corner(i + 1, j + 1)
        print "f", corner(i, j), corner(i + 1, j + 1), corner(i, j + 1)
    }
}
