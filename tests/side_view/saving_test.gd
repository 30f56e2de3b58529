extends "res://tests/test_case.gd"

const Scenes := preload("scenes.gd")


func test_a_level_that_a_patch_has_broken_is_made_again_from_its_seed():
	var grower: PlatformGrower = keep(Scenes.idle("PlatformGrower"))
	grower.iterations = 1
	var saved := grower.generate(1).to_json()
	var data: Dictionary = JSON.parse_string(saved)
	# As if the first room had had other terrain, in which its exits stood elsewhere.
	data.erase("hash")
	data.scenes[0].fingerprint = "0"
	data.platforms = []
	expect_warning("made again from its seed")
	check_eq(grower.load_level(JSON.stringify(data)).to_json(), saved)
	check_eq(grower.last_warnings.size(), 1)
	check_eq(grower.load_level(saved).get_hash(), JSON.parse_string(saved).hash)
	check(grower.last_warnings.is_empty())


func test_a_packed_node_keeps_its_spawn():
	var spawn: SideSpawn = keep(Scenes.idle("ChunkExtender")).generate(1).get_spawns()[0]
	var scene := PackedScene.new()
	scene.pack(spawn.instance)
	ResourceSaver.save(scene, "user://side_spawn.tscn")
	var copy: SideSpawn = keep(load("user://side_spawn.tscn").instantiate()).get_meta("spawn")
	check_eq([copy.kind, copy.cell, copy.position], [spawn.kind, spawn.cell, spawn.position])


func test_too_many_rooms_and_unknown_kinds_are_named():
	var grower: PlatformGrower = keep(Scenes.idle("PlatformGrower"))
	grower.iterations = 44
	expect_error("Lower `iterations` to 30")
	check_eq(grower.generate(1), null)
	grower.iterations = 100
	grower.bounds = Rect2i(-1, -100, 3, 201)
	grower.spawn_scenes = {"Enemy": null}
	expect_warning('Did you mean "enemy"?')
	check(grower.lay_out(1) != null)
