(* The numbers by which OCaml's compiler names the common shapes of methods. Objects here do not
   use them. *)

type closure

type impl =
  | GetConst | GetVar | GetEnv | GetMeth | SetVar
  | AppConst | AppVar | AppEnv | AppMeth
  | AppConstConst | AppConstVar | AppConstEnv | AppConstMeth
  | AppVarConst | AppEnvConst | AppMethConst
  | MethAppConst | MethAppVar | MethAppEnv | MethAppMeth
  | SendConst | SendVar | SendEnv | SendMeth
  | Closure of closure

(* Not supported, as objects find their methods in another way: public_method_label new_method
   new_variable new_methods_variables get_variable get_variables get_method_label get_method_labels
   get_method set_method set_methods narrow widen add_initializer dummy_table create_table
   init_class inherits make_class make_class_store dummy_class copy create_object create_object_opt
   run_initializers run_initializers_opt create_object_and_run_initializers send sendcache sendself
   get_public_method lookup_tables get_const get_var get_env get_meth set_var app_const app_var
   app_env app_meth app_const_const app_const_var app_const_env app_const_meth app_var_const
   app_env_const app_meth_const meth_app_const meth_app_var meth_app_env meth_app_meth send_const
   send_var send_env send_meth params stats *)
