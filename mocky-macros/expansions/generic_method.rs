// `__private` stands for `::mocky::__private`, and `many_lints` for a long list.
//
// #[mocky]
// impl Cache {
//     pub fn get<T: FromStr + 'static>(&self, key: &str) -> Option<T> {
//         todo!()
//     }
// }

impl Cache {
    pub fn get<T: FromStr + 'static>(&self, key: &str) -> Option<T> {
        todo!()
    }
}
/**A mock of `Cache`.

Each field is the recorder of the method with its name: stub it with `returns` or `answers`, and ask it with `calls` or `assert_once`. Clones share their stubs and calls.*/
#[allow(many_lints)]
pub struct MockCache {
    ///The recorder of `fn get<T: FromStr + 'static>(&self, key: &str) -> Option<T>`.
    pub get: __Generic2_af18ee75<
        __private::Recorder<
            __private::Sig<
                __Call1_af18ee75,
                (__private::Ref<str>,),
                __private::Out<
                    Option<__private::Opaque>,
                    __private::Opaque,
                    __private::Blocking,
                >,
                MockCache,
            >,
        >,
    >,
    __mocky: __private::Handle,
}
#[doc(hidden)]
#[allow(clippy::partial_pub_fields, clippy::pub_underscore_fields)]
pub struct __Call1_af18ee75<__A0 = (), __R = ()> {
    pub key: __A0,
    __mocky: __R,
}
/// The recorder of a generic method. It derefs to the one for all type arguments.
#[doc(hidden)]
#[must_use]
#[allow(many_lints)]
pub struct __Generic2_af18ee75<__Inner>(
    __Inner,
    ::core::marker::PhantomData<fn() -> ()>,
);
#[allow(many_lints)]
struct __Generic2_af18ee75Key<T: ?::core::marker::Sized>(
    ::core::marker::PhantomData<fn() -> (*const T,)>,
);
#[allow(many_lints)]
const _: () = {
    static __MOCKY_INFO: __private::Info = __private::Info {
        name: "MockCache",
        methods: &[
            __private::Method {
                name: "get",
                parameters: &["key"],
                movable: 0u32,
                answer: "returns(/* Option<T> */)",
                is_static: false,
            },
        ],
        file: ::core::file!(),
        line: ::core::line!(),
        strict: false,
    };
    impl MockCache {
        ///A mock with no stubs and no calls.
        #[must_use]
        pub fn new() -> Self {
            Self::__assemble(__private::Handle::new(&__MOCKY_INFO))
        }
        fn __assemble(__handle: __private::Handle) -> Self {
            #[allow(unused_imports)]
            use __private::{AllCalls, PhantomData, Recorder};
            let [__slot0] = __handle.slots();
            Self {
                get: __Generic2_af18ee75 {
                    0: Recorder {
                        __slot: __slot0,
                        mode: AllCalls,
                        signature: PhantomData,
                    },
                    1: PhantomData,
                },
                __mocky: __handle,
            }
        }
    }
    impl __private::Mock for MockCache {
        const __INFO: &'static __private::Info = &__MOCKY_INFO;
        fn __assemble(__handle: __private::Handle) -> Self {
            Self::__assemble(__handle)
        }
    }
    impl __private::Doubles for MockCache {
        fn __gather(&self, __other: &mut __private::Gathered) {
            __other.add(&self.__mocky)
        }
    }
    impl __private::Default for MockCache {
        fn default() -> Self {
            Self::__assemble(__private::Handle::new(&__MOCKY_INFO))
        }
    }
    impl __private::Clone for MockCache {
        fn clone(&self) -> Self {
            Self::__assemble(__private::Clone::clone(&self.__mocky))
        }
    }
    impl __private::fmt::Debug for MockCache {
        fn fmt(
            &self,
            __other: &mut __private::fmt::Formatter<'_>,
        ) -> __private::fmt::Result {
            self.__mocky.print(__other)
        }
    }
    impl MockCache {
        #[track_caller]
        pub fn get<T: FromStr + 'static>(&self, __argument0: &str) -> Option<T> {
            #[allow(unused_mut)]
            let mut __call = __private::begin(
                &self.get.__slot,
                __private::Some(__private::Origin {
                    receiver: __private::None,
                    instantiation: __private::Some(
                        __private::Instantiation::of::<__Generic2_af18ee75Key<T>>(),
                    ),
                }),
                __private::Unstubbed::Fails,
                &(),
                (__argument0,),
                __private::ArgumentAdapter {
                    record: |__call, __slot, (__argument0,)| {
                        __call.record(&[__private::record_str(&**__argument0)]);
                    },
                    expose: __private::None,
                    test: |__erased, __stand_ins, __this, (__argument0,)| {
                        (__private::Family::<
                            (__private::Ref<str>,),
                            (),
                        >::test(__erased, &*__argument0))
                    },
                    hand_over: __private::None,
                },
            );
            __call
                .answer(
                    (),
                    __private::ResultAdapter::<_, _, Option<T>> {
                        value: |__call| {
                            if __call.is_instantiated() {
                                __call
                                    .value::<
                                        Option<T>,
                                    >(__private::Defaults::<Option<T>>::IT.writer())
                            } else {
                                match __call
                                    .value::<
                                        Option<__private::Opaque>,
                                    >(
                                        __private::Defaults::<Option<__private::Opaque>>::IT
                                            .writer(),
                                    )
                                {
                                    __private::Some(__part) => {
                                        __private::Some({
                                            let __recipe = __part;
                                            __call
                                                .made(
                                                    __private::Made::<T>::NOTHING
                                                        .or(__private::ByDefault::<T>::IT.make(&__recipe))
                                                        .or(__private::ByParsing::<T>::IT.make(&__recipe))
                                                        .or(__private::ByJson::<T>::IT.make(&__recipe)),
                                                    &__recipe,
                                                )
                                        })
                                    }
                                    __private::None => __private::None,
                                }
                            }
                        },
                        closure: |__call, __lease, (__argument0,)| {
                            if __call.is_instantiated() {
                                {
                                    let __value = __private::identity::<
                                        Option<T>,
                                    >(
                                        __private::Family::<
                                            (__private::Ref<str>,),
                                            (),
                                        >::answer(__call, __lease, __argument0),
                                    );
                                    __value
                                }
                            } else {
                                {
                                    let __value = __private::identity::<
                                        Option<__private::Opaque>,
                                    >(
                                        __private::Family::<
                                            (__private::Ref<str>,),
                                            (),
                                        >::answer(__call, __lease, __argument0),
                                    );
                                    match __value {
                                        __private::Some(__part) => {
                                            __private::Some({
                                                let __recipe = __part;
                                                __call
                                                    .made(
                                                        __private::Made::<T>::NOTHING
                                                            .or(__private::ByDefault::<T>::IT.make(&__recipe))
                                                            .or(__private::ByParsing::<T>::IT.make(&__recipe))
                                                            .or(__private::ByJson::<T>::IT.make(&__recipe)),
                                                        &__recipe,
                                                    )
                                            })
                                        }
                                        __private::None => __private::None,
                                    }
                                }
                            }
                        },
                        contextual: __private::None,
                        lent: __private::None,
                        obvious: __private::None,
                        finish: |__call, __result| {
                            __call
                                .finish(
                                    if __call.wants_result() {
                                        {
                                            let __live = &*__result;
                                            __private::probe::<
                                                __private::Dynamic,
                                                _,
                                                fn(&()) -> *const Option<T>,
                                            >(__live)
                                                .rung()
                                                .record(__live)
                                        }
                                    } else {
                                        __private::Value::Withheld
                                    },
                                );
                        },
                    },
                )
        }
    }
    impl<__A0, __R> __private::Names<(__A0,), __R> for __Call1_af18ee75 {
        type Call = __Call1_af18ee75<__A0, __R>;
        fn name(__fields: (__A0,), __rest: __R) -> __Call1_af18ee75<__A0, __R> {
            __Call1_af18ee75 {
                key: __fields.0,
                __mocky: __rest,
            }
        }
    }
    impl<__A0, __R> __private::Deref for __Call1_af18ee75<__A0, __R> {
        type Target = __R;
        fn deref(&self) -> &__R {
            &self.__mocky
        }
    }
    impl<__A0, __R: __private::fmt::Debug> __private::fmt::Debug
    for __Call1_af18ee75<__A0, __R> {
        fn fmt(
            &self,
            __f: &mut __private::fmt::Formatter<'_>,
        ) -> __private::fmt::Result {
            __R::fmt(&self.__mocky, __f)
        }
    }
    impl<__S: __private::Signature> __Generic2_af18ee75<__private::Recorder<__S>> {
        /// Narrows to the calls with these type arguments, which stubs and queries can then name.
        #[must_use]
        pub fn of<T>(
            &self,
        ) -> __private::Recorder<
            __private::Sig<
                __Call1_af18ee75,
                (__private::Ref<str>,),
                __private::Out<Option<T>, Option<T>, __private::Blocking>,
                MockCache,
            >,
            __private::Narrowed<'static>,
        >
        where
            T: FromStr,
            T: 'static,
        {
            self.0.__of::<_, __Generic2_af18ee75Key<T>>()
        }
    }
    impl<__Inner> __private::Deref for __Generic2_af18ee75<__Inner> {
        type Target = __Inner;
        fn deref(&self) -> &__Inner {
            &self.0
        }
    }
    impl<__Inner: __private::Doubles> __private::Doubles
    for __Generic2_af18ee75<__Inner> {
        fn __gather(&self, __gathered: &mut __private::Gathered) {
            __Inner::__gather(&self.0, __gathered)
        }
    }
};
