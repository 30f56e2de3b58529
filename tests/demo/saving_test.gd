extends "game_case.gd"


func test_the_game_resumes_in_the_middle_of_a_level():
	await start(3, "cycles")
	pacify()
	var enemies = level.get_spawns("enemy").filter(func(it): return it.instance.max_health > 1)
	var chest = level.get_spawns("treasure")[0]
	var lock = level.get_spawns("lock")[0]
	while enemies[0].instance.health > 0:
		enemies[0].instance.strike(player)
	enemies[1].instance.strike(player)
	enemies[1].instance.position.x += 0.3
	for spawn in level.get_spawns("key") + [chest, lock]:
		spawn.instance._on_reached(player)
	var doors = level.get_doors().filter(func(it): return it.instance and it.kind != "one_way")
	doors.map(func(door): door.instance.set_open(true))
	confront(chest, 2.0)
	player.take_damage(4)
	await wait(0.1)
	var hero := func(): return [player.health, player.gold, player.keys.duplicate(), game.depth]
	var before = [hero.call(), player.position, enemies[1].instance.global_position]
	var health = enemies[1].instance.health
	press("quick_save")

	game.free()
	await start(50)
	press("resume")
	level = game.generator.level
	check_eq([level.seed, hero.call()], [3, before[0]])
	check(player.position.is_equal_approx(before[1]))
	for gone in [enemies[0], lock] + Array(level.get_spawns("key")):
		check_eq(level.get_spawn(gone.id).instance, null, gone.id)
	var hurt = level.get_spawn(enemies[1].id).instance
	check(hurt.health == health and hurt.global_position.is_equal_approx(before[2]))
	check(level.get_spawn(chest.id).instance.is_open)
	check(doors and doors.all(func(door): return level.get_doors()[door.id].instance.is_open))
	await wait(0.5)
	check(player.is_on_floor() and player.gold == before[0][1], "the chest does not pay again")
