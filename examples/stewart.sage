# The real poses of a Stewart platform with given legs. A rotation is in Cayley's parameters, and clearing their
# denominator brings a surface of parasite solutions.
from sage_saturation import rur_f4, solve_f4

base = [(0, 0, 0), (12, 0, 1), (16, 7, 0), (11, 15, -1), (2, 14, 0), (-4, 8, 1)]
top = [(0, 0, 0), (5, -1, 0), (9, 3, 1), (6, 9, 0), (1, 8, -1), (-2, 3, 0)]
squared_lengths = [135, 125, 155, 138, 95, 130]

R.<a,b,c,x,y,z> = QQ[]
q, shift = vector([a, b, c]), vector([x, y, z])
norm = 1 + q*q


def turned(p):
    """The rotated point, times the norm."""
    return (1 - q*q)*vector(p) + 2*(q*vector(p))*q + 2*q.cross_product(vector(p))


I = R.ideal([norm*((shift - vector(u))*(shift - vector(u)) + vector(p)*vector(p) - length)
             + 2*(shift - vector(u))*turned(p)
             for u, p, length in zip(base, top, squared_lengths)])
poses = solve_f4(I, norm, ring=RDF)
print(len(poses), "real poses among", rur_f4(I, norm)[1].degree())


def drawn(pose):
    """As seen from a corner of the room."""
    values = [pose[v] for v in R.gens()]
    joints = [shift(*values) + turned(p)(*values)/norm(*values) for p in top]
    seen = lambda p: (p[0] + 0.4*p[1], p[2] + 0.3*p[1])
    legs = sum(line([seen(u), seen(p)], color="gray") for u, p in zip(base, joints))
    return polygon(list(map(seen, base)), color="lightgray") + legs + polygon(list(map(seen, joints)), axes=False)


graphics_array(list(map(drawn, poses)), 2, (len(poses) + 1) // 2).save("stewart.png")
