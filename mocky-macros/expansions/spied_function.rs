// `__private` stands for `::mocky::__private`, and `many_lints` for a long list.
//
// #[mocky::spy]
// pub fn discount(price: u32, code: &str) -> u32 {
//     if code == "HALF" { price / 2 } else { price }
// }

pub fn discount(price: u32, code: &str) -> u32 {
    #[allow(many_lints)]
    let () = {
        if __Site1_635ce9a3.is_watched() {
            if let __private::Some(__spy) = __Site1_635ce9a3
                .spy(__private::type_id::<()>())
            {
                return __Site1_635ce9a3
                    .out_of_line(move || {
                        let __argument0 = price;
                        let __argument1 = code;
                        #[allow(unused_mut)]
                        let mut __call = __private::begin(
                            &__spy,
                            __private::None,
                            __private::Unstubbed::Original,
                            &(),
                            (__argument0, __argument1),
                            __private::ArgumentAdapter {
                                record: |__call, __slot, (__argument0, __argument1)| {
                                    __call
                                        .record(
                                            &[
                                                __private::record_u32(&*__argument0),
                                                __private::record_str(&**__argument1),
                                            ],
                                        );
                                },
                                expose: __private::None,
                                test: |
                                    __erased,
                                    __stand_ins,
                                    __this,
                                    (__argument0, __argument1)|
                                {
                                    (match __private::predicate_of::<
                                        dyn for<'__input, '__this> __private::Fn(
                                            &u32,
                                            &&'__input str,
                                        ) -> bool + __private::Send + __private::Sync,
                                    >(__erased) {
                                        __private::Some(__predicate) => {
                                            __predicate(&*__argument0, &*__argument1)
                                        }
                                        __private::None => false,
                                    })
                                },
                                hand_over: __private::Some(|
                                    __call,
                                    (__argument0, __argument1)|
                                __private::Into::into([
                                    __private::AsAny::<fn(&()) -> *const (u32)>::IT
                                        .moved(__argument0),
                                    __private::None,
                                ])),
                            },
                        );
                        if __call.is_for_original() {
                            #[allow(unused_mut)]
                            let (mut __call, (__argument0, __argument1)) = __call
                                .into_original();
                            let __result: u32 = {
                                let __pass = __Site1_635ce9a3.pass();
                                let __value = discount(__argument0, __argument1);
                                __value
                            };
                            {
                                let __result = &__result;
                                __call.finish(__private::record_u32(&*__result));
                            }
                            __result
                        } else {
                            __call
                                .answer(
                                    (),
                                    __private::ResultAdapter::<_, _, u32> {
                                        value: |__call| {
                                            __call.value::<u32>(__private::Defaults::<u32>::IT.writer())
                                        },
                                        closure: |__call, __lease, (__argument0, __argument1)| {
                                            {
                                                let __value = __call
                                                    .runner::<
                                                        for<'__input, '__this> fn(
                                                            &mut __private::Lease<'_>,
                                                            u32,
                                                            &'__input str,
                                                        ) -> u32,
                                                    >()(__lease, __argument0, __argument1);
                                                __value
                                            }
                                        },
                                        contextual: __private::Some(|
                                            __call,
                                            __lease,
                                            __this,
                                            (__argument0, __argument1)|
                                        {
                                            {
                                                let __value = __call
                                                    .runner::<
                                                        for<'__input, '__this> fn(
                                                            &mut __private::Lease<'_>,
                                                            &mut __private::Cx<
                                                                '__this,
                                                                (),
                                                                __private::Body<
                                                                    for<'__body__input> fn(u32, &'__body__input str) -> u32,
                                                                    ((), ()),
                                                                >,
                                                            >,
                                                            u32,
                                                            &'__input str,
                                                        ) -> u32,
                                                    >()(
                                                    __lease,
                                                    &mut __private::Cx::__new(
                                                        __call,
                                                        __private::None,
                                                        (),
                                                        __private::Body(
                                                            {
                                                                let __body: for<'__body__input> fn(
                                                                    u32,
                                                                    &'__body__input str,
                                                                ) -> u32 = |__argument0, __argument1| {
                                                                    let __pass = __Site1_635ce9a3.pass();
                                                                    let __value = discount(__argument0, __argument1);
                                                                    __value
                                                                };
                                                                __body
                                                            },
                                                            __private::PhantomData,
                                                        ),
                                                    ),
                                                    __argument0,
                                                    __argument1,
                                                );
                                                __value
                                            }
                                        }),
                                        lent: __private::None,
                                        obvious: __private::None,
                                        finish: |__call, __result| {
                                            __call.finish(__private::record_u32(&*__result));
                                        },
                                    },
                                )
                        }
                    });
            }
        }
    };
    #[allow(unused_braces)] { if code == "HALF" { price / 2 } else { price } }
}
#[allow(many_lints)]
#[allow(non_upper_case_globals)]
static __Site1_635ce9a3: __private::SpiedFn = __private::SpiedFn::new(__private::Info {
    name: "",
    methods: &[
        __private::Method {
            name: "discount",
            parameters: &["price", "code"],
            movable: 1u32,
            answer: "returns(/* u32 */)",
            is_static: false,
        },
    ],
    file: ::core::file!(),
    line: ::core::line!(),
    strict: false,
});
///Installs a spy on `fn discount(price: u32, code: &str) -> u32` for this thread, until the guard drops.
#[track_caller]
#[allow(many_lints)]
pub fn spy_discount() -> __private::Spy<
    __private::Sig<
        __Call2_635ce9a3,
        (
            __private::As<__private::Val<u32>, u32>,
            __private::As<__private::Ref<str>, __private::String>,
        ),
        __private::Out<u32>,
        (),
        __private::Written<
            __Closures3_635ce9a3,
            __private::Predicates<
                dyn for<'__input, '__this> __private::Fn(
                    &u32,
                    &&'__input str,
                ) -> bool + __private::Send + __private::Sync,
            >,
        >,
    >,
> {
    __private::Spy::__install(&__Site1_635ce9a3, __private::type_id::<()>())
}
#[doc(hidden)]
#[allow(clippy::partial_pub_fields, clippy::pub_underscore_fields)]
pub struct __Call2_635ce9a3<__A0 = (), __A1 = (), __R = ()> {
    pub price: __A0,
    pub code: __A1,
    __mocky: __R,
}
#[doc(hidden)]
#[allow(many_lints)]
pub struct __Closures3_635ce9a3(::core::marker::PhantomData<fn() -> ()>);
#[allow(many_lints)]
const _: () = {
    impl<__A0, __A1, __R> __private::Names<(__A0, __A1), __R> for __Call2_635ce9a3 {
        type Call = __Call2_635ce9a3<__A0, __A1, __R>;
        fn name(
            __fields: (__A0, __A1),
            __rest: __R,
        ) -> __Call2_635ce9a3<__A0, __A1, __R> {
            __Call2_635ce9a3 {
                price: __fields.0,
                code: __fields.1,
                __mocky: __rest,
            }
        }
    }
    impl<__A0, __A1, __R> __private::Deref for __Call2_635ce9a3<__A0, __A1, __R> {
        type Target = __R;
        fn deref(&self) -> &__R {
            &self.__mocky
        }
    }
    impl<__A0, __A1, __R: __private::fmt::Debug> __private::fmt::Debug
    for __Call2_635ce9a3<__A0, __A1, __R> {
        fn fmt(
            &self,
            __f: &mut __private::fmt::Formatter<'_>,
        ) -> __private::fmt::Result {
            __R::fmt(&self.__mocky, __f)
        }
    }
    impl<__F: 'static> __private::Answers<__F> for __Closures3_635ce9a3
    where
        __F: for<'__input, '__this> __private::FnMut(u32, &'__input str) -> u32,
    {
        const RUNNER: __private::Runner = &__private::identity::<
            for<'__input, '__this> fn(
                &mut __private::Lease<'_>,
                u32,
                &'__input str,
            ) -> u32,
        >(|__lease, __argument0, __argument1| __lease
            .get_mut::<__F>()(__argument0, __argument1));
    }
    impl<__F: 'static> __private::AnswersOnce<__F> for __Closures3_635ce9a3
    where
        __F: for<'__input, '__this> __private::FnOnce(u32, &'__input str) -> u32,
    {
        const RUNNER: __private::Runner = &__private::identity::<
            for<'__input, '__this> fn(
                &mut __private::Lease<'_>,
                u32,
                &'__input str,
            ) -> u32,
        >(|__lease, __argument0, __argument1| __lease
            .take::<__F>()(__argument0, __argument1));
    }
    impl<__F: 'static> __private::AnswersWith<__F> for __Closures3_635ce9a3
    where
        __F: for<'__input, '__this> __private::Fn(
            &mut __private::Cx<
                '__this,
                (),
                __private::Body<
                    for<'__body__input> fn(u32, &'__body__input str) -> u32,
                    ((), ()),
                >,
            >,
            u32,
            &'__input str,
        ) -> u32,
    {
        const RUNNER: __private::Runner = &__private::identity::<
            for<'__input, '__this> fn(
                &mut __private::Lease<'_>,
                &mut __private::Cx<
                    '__this,
                    (),
                    __private::Body<
                        for<'__body__input> fn(u32, &'__body__input str) -> u32,
                        ((), ()),
                    >,
                >,
                u32,
                &'__input str,
            ) -> u32,
        >(|__lease, __cx, __argument0, __argument1| __lease
            .get::<__F>()(__cx, __argument0, __argument1));
    }
    impl<__F: 'static> __private::When<__F> for __Closures3_635ce9a3
    where
        __F: for<'__input, '__this> __private::Fn(&u32, &&'__input str) -> bool,
    {
        fn predicate(
            __closure: impl __private::StoredPredicate<__F>,
        ) -> __private::Predicate {
            __private::predicate::<
                dyn for<'__input, '__this> __private::Fn(
                    &u32,
                    &&'__input str,
                ) -> bool + __private::Send + __private::Sync,
            >(
                __private::Box::new(move |__argument0, __argument1| __closure
                    .get()(__argument0, __argument1)),
            )
        }
    }
};
