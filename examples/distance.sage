# The points of an astroid where the distance to (1/3, 1/5) is critical. Its singular points satisfy
# Lagrange's condition too, and saturation removes them.
from sage_saturation import sat_f4, solve_f4

R.<x,y> = QQ[]
curve = (x^2 + y^2 - 1)^3 + 27*x^2*y^2
I = R.ideal(curve, (x - 1/3) * curve.derivative(y) - (y - 1/5) * curve.derivative(x))
singular = curve.gradient()

K = sat_f4(I, singular)
print(K.vector_space_dimension(), "critical points among", I.vector_space_dimension(), "solutions")
for point in solve_f4(I, singular, ring=AA):
    print(point[x].n(20), point[y].n(20))
