# Where is the point (1, 1/4) nearest to the curve of a parametrisation? docs/tutorial.md explains each step.
from sage_saturation import eliminate_f4, sat_f4, solve_f4

R.<t,x,y> = QQ[]
f = eliminate_f4(R.ideal(x - (t^2 - 1), y - t*(t^2 - 1)), t).gen(0)
print("curve:", f)

S.<x,y> = QQ[]
f = S(f)
I = S.ideal(f, (x - 1)*f.derivative(y) - (y - 1/4)*f.derivative(x))
J = S.ideal(f.gradient())
print(sat_f4(I, J).vector_space_dimension(), "critical points among", I.vector_space_dimension(), "solutions")

points = [(point[x], point[y]) for point in solve_f4(I, J, ring=RDF)]
print(len(points), "real; the nearest is (%.4f, %.4f)" % min(points, key=lambda p: (p[0] - 1)^2 + (p[1] - 1/4)^2))

picture = implicit_plot(f, (x, -1.5, 1.5), (y, -1.5, 1.5)) + sum(line([(1, 1/4), p], color="red") for p in points)
picture.save("tutorial.png")
