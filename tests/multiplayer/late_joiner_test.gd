extends "res://tests/test_case.gd"

const Peer := preload("peer.gd")


## Waits in real time, since the other process does not share this one's game time.
func until(is_done: Callable, seconds: float) -> bool:
	var end := Time.get_ticks_msec() + seconds * 1000.0
	while not is_done.call() and Time.get_ticks_msec() < end:
		OS.delay_msec(10)
		await get_tree().process_frame
	return is_done.call()


func test_another_process_that_joins_late_hears_every_spawn():
	var server: UndercroftGenerator = Peer.generator()
	get_tree().root.add_child(server)
	keep(server).host("127.0.0.1", 0, 5)
	var port: int = multiplayer.multiplayer_peer.host.get_local_port()
	var spawns := server.level.get_spawns()
	spawns[3].instance.hit.rpc(10)
	spawns[4].instance.hit.rpc(2)
	await get_tree().process_frame
	var alive := spawns.filter(func(spawn): return not spawn.consumed)
	for spawn in alive:
		var arrow: Node = load("res://addons/undercroft/starter/spawns/key.tscn").instantiate()
		arrow.name = "Arrow"
		spawn.instance.add_child(arrow)

	var report := ProjectSettings.globalize_path("user://seen_%d" % OS.get_process_id())
	var project := ["--headless", "--quiet", "--path", ProjectSettings.globalize_path("res://")]
	var script := ["--script", "res://tests/multiplayer/client.gd", "--", str(port), report]
	var client := OS.create_process(OS.get_executable_path(), project + script)
	check(await until(func(): return multiplayer.get_peers().size() == 1, 120.0), "it joins")
	for index in alive.size():
		alive[index].instance.hit.rpc(1 + index % 5)
		alive[index].instance.scale = Vector3.ONE * (2 + index % 3)
	var heard := func():
		var file := FileAccess.open(report, FileAccess.READ)
		return file.get_var() if file else {}
	var wanted := Peer.seen(server.level)
	await until(func(): return heard.call() == wanted, 30.0)
	check(wanted.size() > 20 and wanted.size() == spawns.size() - 1)
	check_eq(heard.call(), wanted)

	OS.kill(client)
	DirAccess.remove_absolute(report)
	server.free()
	multiplayer.auth_callback = Callable()
	multiplayer.multiplayer_peer = OfflineMultiplayerPeer.new()
