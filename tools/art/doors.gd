extends RefCounted
## The leaves of the starter doors, and the ladder. A leaf stands on the middle of the threshold,
## and the player comes to it from +Z.

const Sculpt := preload("sculpt.gd")
const Props := preload("props.gd")


static func one_way(s: Sculpt) -> void:
	s.paint(Props.IRON.lightened(0.1))
	for bar in 7:
		var x := -0.84 + 0.28 * bar
		s.rod(Vector3(x, 0.2, 0), Vector3(x, 3.1, 0), 0.04)
		s.rod(Vector3(x, 0.2, 0), Vector3(x, 0, 0), 0.06, 0.0)
	for y: float in [0.45, 2.15]:
		s.cube(Vector3(0, y, 0), Vector3(2.0, 0.1, 0.1))
	s.cube(Vector3(0, 1.4, 0), Vector3(0.7, 0.7, 0.12))
	s.use("flame", Color(0.3, 1.0, 0.55))
	for y: float in [1.42, 1.64]:
		for side: float in [-1.0, 1.0]:
			s.rod(Vector3(0.22 * side, y - 0.22, 0.08), Vector3(0, y, 0.08), 0.03)
	s.use("flame", Color(1.0, 0.25, 0.2))
	s.cube(Vector3(0, 1.4, -0.08), Vector3(0.5, 0.12, 0.04))


static func shortcut(s: Sculpt) -> void:
	for plank in 6:
		s.paint(Props.WOOD.darkened(0.12 * (plank % 3)))
		s.cube(Vector3(-0.84 + 0.336 * plank, 1.55, 0), Vector3(0.325, 3.1, 0.12))
	s.paint(Props.IRON)
	s.cube(Vector3(0, 1.55, 0), Vector3(2.0, 3.1, 0.04))
	for y: float in [0.5, 2.2]:
		s.cube(Vector3(0, y, 0), Vector3(2.0, 0.14, 0.16))
	for x: float in [-0.6, 0.6]:
		s.cube(Vector3(x, 1.3, 0.14), Vector3(0.1, 0.34, 0.2))
	s.use("flame", Color(0.35, 0.7, 0.95))
	s.cube(Vector3(0, 1.35, 0.14), Vector3(1.7, 0.16, 0.12))


## A sealed arch, but for a crack that lets a little light through.
static func secret(s: Sculpt) -> void:
	s.use("brick")
	s.box(Vector3(-1, 0, -0.28), Vector3(1, 1.3, 0.28), 0.6)
	s.box(Vector3(-1, 1.3, -0.28), Vector3(1, 3.1, 0.28))
	s.use("flame", Color(0.5, 0.36, 0.62))
	var crack: Array[float] = [0.1, -0.08, 0.12, 0.02, -0.16, -0.05]
	for z: float in [-0.28, 0.28]:
		for joint in crack.size() - 1:
			var from := Vector3(crack[joint], 0.3 + 0.35 * joint, z)
			s.rod(from, Vector3(crack[joint + 1], from.y + 0.35, z), 0.012)


## It stands on the origin against a wall 4 m high, whose face is at z = -1.5.
static func ladder(s: Sculpt) -> void:
	s.paint(Props.WOOD.lightened(0.15))
	for x: float in [-0.4, 0.4]:
		s.rod(Vector3(x, 0, -1.4), Vector3(x, 4.9, -1.4), 0.05)
	for rung in 11:
		var y := 0.3 + 0.37 * rung
		s.rod(Vector3(-0.4, y, -1.4), Vector3(0.4, y, -1.4), 0.03)
