extends "res://tests/test_case.gd"
## A level that is built whole, near the physics engine's limit on bodies.

const Rig := preload("../space/rig.gd")
const Stream := preload("rig.gd")
const ENGINE := "physics/3d/physics_engine"
const LIMIT := "physics/jolt_physics_3d/limits/max_bodies"


func test_a_level_near_the_limit_saves_bodies_and_one_past_it_warns():
	var before := [ProjectSettings.get_setting(ENGINE), ProjectSettings.get_setting(LIMIT)]
	var generator: UndercroftGenerator = keep(Rig.generator(Rig.scalable(100)))
	generator.get_node("RoomEvolver").spawn_scenes = {}
	var cells := Rig.cells(generator) if generator.generate(1) else {}
	var plain := _octants(generator)
	var total: int = plain.values().reduce(func(sum, count): return sum + count)
	ProjectSettings.set_setting(ENGINE, "Jolt Physics")
	# The cells take just over half of the limit, which leaves room for the spawns' bodies.
	ProjectSettings.set_setting(LIMIT, total * 2 - 2)
	generator.generate(1)
	check_eq(Array(generator.last_warnings), [])
	check_eq(Rig.cells(generator), cells)
	check(_octants(generator).Ceiling * 4 < plain.Ceiling, str(_octants(generator), plain))
	check_eq(_octants(generator).Floor, plain.Floor)

	ProjectSettings.set_setting(LIMIT, total >> 1)
	var streamed := Stream.generator(self, Rig.scalable(100))
	check(streamed.generate(1) and streamed.last_warnings.is_empty())
	expect_warning("Add a RoomStreamer")
	generator.generate_async(1)
	await generator.generated
	check(LIMIT in "".join(generator.last_warnings), str(generator.last_warnings))
	ProjectSettings.set_setting(ENGINE, before[0])
	ProjectSettings.set_setting(LIMIT, before[1])


## For each GridMap, the number of its octants, each of which is a body.
func _octants(generator: Node) -> Dictionary:
	var counts := {}
	for map: GridMap in Rig.maps(generator):
		var octants := {}
		for cell in map.get_used_cells():
			octants[(Vector3(cell) / map.cell_octant_size).floor()] = true
		counts[String(map.name)] = octants.size()
	return counts
